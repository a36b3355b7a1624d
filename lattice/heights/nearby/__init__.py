"""Several heights above 1 at nearby sites, from the forests rooted at those sites (section 2.3)."""
