"""What claims name beside probabilities: the paper's intermediate objects, and correlators with its ω."""
