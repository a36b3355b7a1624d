"""The expansion of φ in the boundary fields 𝟙 and T, read off a correlator."""

from lcft.algebra.staggered import IDENTITY
from lcft.equations.insertion import Insertion, Lookup
from lcft.errors import InconsistentError
from lcft.functions.calculus import depending_on
from lcft.functions.rational import Function
from lcft.solvers.conditions import SMALL, near_boundary

#: The boundary fields of the identity's family, by their power of y. There is none of weight 1.
BOUNDARY_FIELDS = {-2: IDENTITY, 0: "T"}


def boundary_expansion(insertion: Insertion, slot: int, lookup: Lookup) -> dict[int, Function]:
    """The C_n in φ(x + iy) = C_{-2} 𝟙/y² + C_0 T(x) + ..., for the φ in `slot`.

    Raises InconsistentError if the correlator has any other term through y⁰.
    """
    coefficients = {}
    for power, term in near_boundary(lookup(insertion), slot, 0).items():
        field = BOUNDARY_FIELDS.get(power)
        ratio = term / lookup(insertion.with_field(slot, field)) if field else None
        if ratio is None or depending_on(ratio, [*insertion.coordinates, SMALL]):
            raise InconsistentError(f"the term in y^{power} of {insertion} is not that of 𝟙 or T")
        coefficients[power] = -ratio if power % 4 else ratio  # (iy)^power
    return coefficients
