"""The model: height probabilities of the Abelian sandpile, from first principles."""

from lattice.errors import InputError, UndecidedError
from lattice.value import Value
from lattice.values import correlator, probability

__all__ = ["InputError", "UndecidedError", "Value", "correlator", "probability"]
