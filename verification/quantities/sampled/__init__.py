"""What is made of samples of two heights: their table, and its fit to the theory."""
