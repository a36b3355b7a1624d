"""The linear equations that a correlator obeys, and their reduction to the cross-ratios."""
