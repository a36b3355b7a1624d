"""A second judge: composed claims, judged again by plain evaluation at concrete sites.

It evaluates through `lattice.probability`, `lattice.correlator`, `lcft.correlator` and mpmath alone, so it
shares nothing with the formula reader, the series or the normal forms.
"""
