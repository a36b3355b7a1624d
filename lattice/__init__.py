"""The model: height probabilities of the Abelian sandpile, from first principles."""
