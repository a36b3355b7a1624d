"""The objects of sections 2 and 3 on small graphs, found by listing them. Claims call these functions."""
