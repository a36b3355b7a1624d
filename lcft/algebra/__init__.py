"""The two Virasoro algebras, the staggered module, and what follows from its definition alone."""
