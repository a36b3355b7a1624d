"""The leading term for two distant heights above 1 on the plane. See docs/methods/two-heights.md."""
