"""The normal form in which every correlator is held: rational functions with logarithms, in FLINT."""
