"""The variables in which a correlator is evaluated at the sites, and its written form in them."""
