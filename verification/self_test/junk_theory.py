"""A wrong theory in place of the conjectured one, to measure which claims depend on it."""

from collections.abc import Callable
from fractions import Fraction


def install(touched: Callable[[], None]) -> None:
    """Give ω other constants in (7.4) and (7.5), for the rest of a process that has derived nothing.

    λ, κ and every correlator that is not zero change with them. c and β stay, since with other values there
    is no module or no ⟨ψφω⟩, and a derivation that cannot end would measure nothing.
    """
    from lcft.algebra import staggered

    true = staggered.DISSIPATION
    staggered.DISSIPATION = staggered.Dissipation(
        true.mixing * Fraction(7, 5), true.rho * Fraction(3, 11), true.phi * Fraction(13, 2)
    )
