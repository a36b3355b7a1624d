"""The conditions on the real line of the upper half-plane, and the plane, which has none.

All that sets one apart from another is stated here. The equations and the solvers ask a boundary for these
properties, and never which boundary it is.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, NamedTuple

from lcft import assumptions as assumed
from lcft.constants import PSI_CLOSED, PSI_OPEN
from lcft.functions.calculus import log
from lcft.functions.rational import ZERO, Function


class Change(NamedTuple):
    """The condition turns from open to closed at w = 0 and w = ∞, where a primary field μ stands."""

    #: That of μ, whose null vector at level 2 vanishes.
    weight: Fraction
    #: The sign of w on the open part.
    open_side: int


@dataclass(frozen=True)
class Boundary:
    """The defaults are those of one condition along the whole real line."""

    name: str

    #: Whether the left and the right Virasoro algebra act as one (Cardy's doubling).
    is_glued: ClassVar[bool] = True
    #: Whether sand leaves through it. If none does, a correlator needs an ω, such as ω(∞).
    dissipates: ClassVar[bool] = False
    change: ClassVar[Change | None] = None
    #: The n of each Möbius generator L_n that leaves it as it is.
    symmetries: ClassVar[tuple[int, ...]] = (-1, 0, 1)
    #: ⟨ψ⟩ at unit distance, if the equations and conditions leave it free.
    psi_constant: ClassVar[Function | None] = None
    #: The assumption by which ⟨ψ⟩ and ⟨ψφ⟩ vanish where nothing dissipates.
    no_dissipation: ClassVar[str] = assumed.NO_DISSIPATION_CLOSED

    #: Two variables stand for one point if their ratio is among these. See `point`.
    signs: ClassVar[tuple[int, ...]] = (1,)
    #: What the steps of a derivation call the value of a variable.
    position: ClassVar[str] = "position"

    #: The most cross-ratios in which its equations are solved.
    most_cross_ratios: ClassVar[int] = 2
    #: Whether the correlators with no cross-ratio and no ω fix each other, when they are solved together.
    is_solved_jointly: ClassVar[bool] = False
    #: Whether a long correlator with T is too large at general positions, and must be taken at the sites.
    takes_t_at_sites: ClassVar[bool] = False

    def point(self, z: Function) -> Function:
        """The point w of the half-plane for which a variable of the correlators stands."""
        return z

    def images(self, z: Function, zbar: Function, w: Function, wbar: Function, is_diagonal: bool) -> Function:
        """What the images add to log|z - w|² in the Green function. On the diagonal, z is w."""
        raise NotImplementedError

    def prefers_equations(self, fields: tuple[str, ...], background: bool) -> bool:
        """Whether the equations fix a short correlator with no ψ and no ω. If not, a determinant gives it."""
        return False

    def __str__(self) -> str:
        return self.name


class Plane(Boundary):
    is_glued = False
    no_dissipation = assumed.NO_DISSIPATION
    is_solved_jointly = True

    def images(self, z: Function, zbar: Function, w: Function, wbar: Function, is_diagonal: bool) -> Function:
        return ZERO

    def prefers_equations(self, fields: tuple[str, ...], background: bool) -> bool:
        return background


class Open(Boundary):
    dissipates = True
    psi_constant = PSI_OPEN
    is_solved_jointly = True

    def images(self, z: Function, zbar: Function, w: Function, wbar: Function, is_diagonal: bool) -> Function:
        return -log((z - wbar) * (zbar - w))

    def prefers_equations(self, fields: tuple[str, ...], background: bool) -> bool:
        return "phi" in fields


class Closed(Boundary):
    psi_constant = PSI_CLOSED

    def images(self, z: Function, zbar: Function, w: Function, wbar: Function, is_diagonal: bool) -> Function:
        return log((z - wbar) * (zbar - w))


class Mixed(Boundary):
    """Open for w > 0 and closed for w < 0 (Ruelle, Phys. Lett. B 539 (2002) 172).

    Its correlators are rational in √w and √w̄, so its variables stand for those, and fill a quadrant.
    """

    dissipates = True
    change: ClassVar[Change] = Change(Fraction(-1, 8), open_side=1)
    symmetries = (0,)
    signs = (1, -1)
    position = "position, as the square root of that on the half-plane"
    most_cross_ratios = 3  # those of two fields, which `parity_search` solves
    takes_t_at_sites = True

    def point(self, z: Function) -> Function:
        return z**2

    def images(self, z: Function, zbar: Function, w: Function, wbar: Function, is_diagonal: bool) -> Function:
        below, beside = log((z - wbar) * (zbar - w)), log((z + wbar) * (zbar + w))
        opposite = log((z + w) * (zbar + wbar))
        # On the diagonal, gamma0 stands for the logarithm of z² - w², not of z - w.
        return self.change.open_side * (beside - below) - opposite * (2 if is_diagonal else 1)

    def prefers_equations(self, fields: tuple[str, ...], background: bool) -> bool:
        return len(fields) == 1


PLANE, OPEN, CLOSED, MIXED = Plane("plane"), Open("open"), Closed("closed"), Mixed("mixed")
