"""The papers under test, one folder each. `paper.Paper` says what a folder provides."""
