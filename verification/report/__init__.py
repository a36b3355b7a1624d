"""Reports: the verdicts of a run, and the forms in which they are shown and stored."""
