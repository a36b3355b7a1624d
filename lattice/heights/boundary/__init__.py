"""Heights above 1 on the boundary of a half-plane, at any distance from each other."""
