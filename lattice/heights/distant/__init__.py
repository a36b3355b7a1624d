"""The leading term for two distant heights above 1 on the plane. docs/two-heights.md explains the method."""
