"""Where the theory meets the lattice: its inputs, and the quantities of section 7 that claims speak about."""
