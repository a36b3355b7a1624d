"""The field μ at which a boundary turns from open to closed (Ruelle, Phys. Lett. B 539 (2002) 172)."""

from fractions import Fraction
from functools import cache

from lcft.algebra.virasoro import LEFT, Descendant, Representation, level_two_null_vector
from lcft.functions.rational import Function


@cache
def null_coefficient(central_charge: Function, weight: Fraction) -> Function:
    """The a of μ's null vector L_{-1}² + a L_{-2}.

    >>> from lcft.functions.rational import function
    >>> null_coefficient(function(-2), Fraction(-1, 8))
    -1/2
    """
    primary = Representation(central_charge, {"μ": (weight, 0)}, {})  # type: ignore[dict-item]
    return level_two_null_vector(primary, "μ", LEFT, "μ")[Descendant("μ", (2,))]
