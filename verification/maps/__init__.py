"""A probability or a correlator over a region, beside the theory: what `prob --map` draws."""
