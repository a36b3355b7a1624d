"""G and G′ on any periodic lattice, from its Fourier integral. See docs/methods/own-lattices.md."""
