"""From a claim to a verdict: the routes that test it, how they are weighed, and the workers that run them."""
