"""The paper's notation as names and functions that a claim can use."""
