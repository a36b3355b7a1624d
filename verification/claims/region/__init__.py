"""Where a claim holds: its pieces, its classes of parities, and the positions and directions in them."""
