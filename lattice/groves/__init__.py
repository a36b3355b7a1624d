"""Groves and the line bundle Laplacian, after Kenyon and Wilson (section 3).

On an annular-one graph the inner nodes are 0, 1, ..., counterclockwise around one face, and the zipper
starts between the last and the first. The outer node is the sink. A set of nodes is the integer with
bit u for node u.
"""
