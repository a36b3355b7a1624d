"""What a claim about the sandpile can name, one module a kind. `vocabulary` gathers them."""
