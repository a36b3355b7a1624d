"""The theory of sandpile-lcft: the staggered module at c = -2 and its correlators."""

from lcft.candidates import violated_equations
from lcft.correlators import Correlator, correlator
from lcft.errors import InputError, UndecidedError

__all__ = ["Correlator", "InputError", "UndecidedError", "correlator", "violated_equations"]
