"""Grove fractions on annular-one graphs, from the grove theorem of Kenyon and Wilson (section 3).

The inner nodes are 0, 1, ..., counterclockwise around one face, and the zipper starts between the last
and the first. The outer node is the sink.
"""
