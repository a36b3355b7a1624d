"""One correlator from its own equations: reduce them, solve them, and fix the constants."""

from dataclasses import dataclass, replace

from lcft.algebra.staggered import StaggeredModule
from lcft.equations.differential import Equation, complete, dimension
from lcft.equations.insertion import Insertion, Lookup
from lcft.equations.jets import most_constants
from lcft.equations.reduction import Reduction, cross_ratio_count, reduction
from lcft.equations.ward import identities
from lcft.errors import InconsistentError
from lcft.functions.rational import ZERO
from lcft.solvers.conditions import Condition, conditions
from lcft.solvers.determinants import divergence
from lcft.solvers.general_solution import Family, general_solution
from lcft.solvers.parity_search import parity_search
from sandpile_lcft.errors import UndecidedError

#: The most in which the general solution is sought. Beyond that there is only `parity_search`.
MOST_CROSS_RATIOS = 2


@dataclass(frozen=True)
class SolvedSystem:
    """The equations of a correlator in its cross-ratios, and their general solution."""

    reduction: Reduction
    #: The equations that the change of frame does not already satisfy, by name.
    equations: dict[str, Equation]
    completed: list[Equation]
    in_frame: Family

    @property
    def at_general_positions(self) -> Family:
        frame = self.reduction
        homogeneous = tuple(frame.correlator(f) - frame.offset for f in self.in_frame.homogeneous)
        return Family(frame.correlator(self.in_frame.particular), homogeneous)


def reduced_equations(
    module: StaggeredModule, insertion: Insertion, lookup: Lookup
) -> tuple[Reduction, dict[str, Equation]]:
    frame = reduction(module, insertion, lookup)
    reduced = {
        i.name: frame.reduced(i.equation_for(insertion, lookup)) for i in identities(module, insertion)
    }
    return frame, {name: equation for name, equation in reduced.items() if equation}


def solve_system(module: StaggeredModule, insertion: Insertion, lookup: Lookup) -> SolvedSystem:
    most = insertion.boundary.most_cross_ratios
    if (count := cross_ratio_count(insertion)) > most:
        raise UndecidedError(
            f"{insertion} depends on {count} cross-ratios, and the solvers handle at most {most}"
        )
    # The homogeneous system needs no other correlator, and tells whether they are worth deriving.
    frame, equations = reduced_equations(module, insertion, lambda _: ZERO)
    variables = list(frame.cross_ratios)
    by_parity = count > MOST_CROSS_RATIOS
    if by_parity:
        constants = most_constants(list(equations.values()), variables)
    else:
        constants = dimension(complete(equations.values()), variables)
    if constants is None:
        raise UndecidedError(
            f"the equations of {insertion} leave a function of the cross-ratio free: it takes the degeneracy "
            "equations of a field φ (a height 1 in the bulk) to fix one, and ψ and χ have none"
        )
    # Dilations mix ω(∞) with 𝟙, and the equations leave that term out.
    if insertion.background and lookup(replace(insertion, background=False)):
        raise divergence(insertion)
    frame, equations = reduced_equations(module, insertion, lookup)
    try:
        completed = list(equations.values()) if by_parity else complete(equations.values())
    except InconsistentError as error:
        raise InconsistentError(f"{insertion} does not exist: {error}") from None
    if by_parity:
        family = parity_search(completed, variables, constants)
    else:
        family = general_solution(completed, variables, frame.singularities, constants)
    if family is None:
        raise UndecidedError(
            f"not every solution for {insertion} is found among rational functions with logarithms"
        )
    return SolvedSystem(frame, equations, completed, family)


def fix_constants(
    module: StaggeredModule, family: Family, insertion: Insertion, lookup: Lookup
) -> list[tuple[Condition, Family]]:
    """Each condition, with the solutions that remain after it. The last holds the correlator alone."""
    stages = []
    for condition in conditions(module, insertion, lookup):
        family = condition.impose(family, insertion)
        stages.append((condition, family))
    if family.homogeneous:
        raise UndecidedError(
            f"the equations and conditions leave {len(family.homogeneous)} constant(s) of {insertion} free, "
            "and no normalisation is stated for it"
        )
    return stages
