"""Green functions G and their zipper derivatives G′ (appendix A).

A *supplier* is an object that gives both on request, in one ring of numbers: a ``Plane`` on the whole
lattice, and a ``Green`` in a geometry. The zipper's *head* is the face at which it starts.
"""
