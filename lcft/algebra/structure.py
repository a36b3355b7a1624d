"""The module as a quotient: whether its relations are consistent, its Jordan block, and its invariant β."""

from collections.abc import Iterator
from itertools import product

from lcft.algebra.staggered import WEIGHTS, StaggeredModule
from lcft.algebra.virasoro import LEFT, SIDES, Descendant, State, partitions, state
from lcft.errors import InconsistentError
from lcft.functions.combination import combine
from lcft.functions.rational import ZERO, Function

MODE_NAMES = ("L", "L̄")
LOWERING_MODES = list(product(SIDES, range(3)))  # L_1 and L_2 generate all the positive modes


def normal_form(module: StaggeredModule, vector: State) -> State:
    """A vector of one weight, reduced by the relations to the named fields as far as it can be."""
    if not vector:
        return vector
    weight = module.representation.weight(next(iter(vector)))
    pivots: list[tuple[Descendant, State]] = []
    for relation in _vanishing_vectors(module, weight):
        if rest := _reduced(relation, pivots):
            pivot = max(rest, key=lambda d: (len(d.left + d.right), d))
            pivots.append((pivot, combine((1 / rest[pivot], rest))))
    return _reduced(vector, pivots)


def _vanishing_vectors(module: StaggeredModule, weight: tuple[int, int]) -> Iterator[State]:
    for relation in module.relations:
        left, right = module.representation.weight(next(iter(relation)))
        for words in product(partitions(weight[0] - left), partitions(weight[1] - right)):
            yield module.representation.descend(relation, *words)


def _reduced(vector: State, pivots: list[tuple[Descendant, State]]) -> State:
    for pivot, relation in pivots:
        vector = combine((1, vector), (-vector.get(pivot, ZERO), relation))
    return vector


def contradictions(module: StaggeredModule) -> Iterator[str]:
    """Every way in which the definition fails to give a logarithmic module with non-zero fields."""
    act = module.representation.act
    for field, (side, n), (other, m) in product(WEIGHTS, LOWERING_MODES, LOWERING_MODES):
        vector = state(field)
        if combine(
            (1, act(side, n, act(other, m, vector))),
            (-1, act(other, m, act(side, n, vector))),
            (m - n if side == other else 0, act(side, n + m, vector)),
        ):
            yield f"[{MODE_NAMES[side]}_{n}, {MODE_NAMES[other]}_{m}] is wrong on {field}"
    for relation, (side, n) in product(module.relations, LOWERING_MODES):
        if normal_form(module, act(side, n, relation)):
            yield f"{MODE_NAMES[side]}_{n} does not preserve the relation on {next(iter(relation)).field}"
    for field in WEIGHTS:
        if not normal_form(module, state(field)):
            yield f"the relations force {field} = 0"
    for side in SIDES:
        (weight, mixing), (below, same_weight) = dilation_matrix(module, ("phi", "psi"), side)
        if below or not mixing or weight != same_weight:
            yield f"{MODE_NAMES[side]}_0 is not a Jordan block on φ and ψ"


def require_consistent(module: StaggeredModule) -> None:
    for contradiction in contradictions(module):
        raise InconsistentError(f"the module's relations are inconsistent: {contradiction}")


def dilation_matrix(
    module: StaggeredModule, fields: tuple[str, ...], side: int = LEFT
) -> list[list[Function]]:
    """The matrix of L_0 on the span of `fields`; column j is the image of field j."""
    images = [module.representation.image(side, 0, field) for field in fields]
    return [[image.get(field, ZERO) for image in images] for field in fields]


def logarithmic_coupling(module: StaggeredModule, partner: State, side: int = LEFT) -> Function:
    """β as measured on any choice of logarithmic partner: L_{-1} L_1 ψ = β (L_0 - 1) ψ.

    The vectors of weight (1, 1) are the aψ + αφ. Since β does not depend on a or α, an isomorphism keeps it.
    """
    act = module.representation.act
    there_and_back = normal_form(module, act(side, -1, act(side, 1, partner)))
    ((phi, mixing),) = normal_form(module, combine((1, act(side, 0, partner)), (-1, partner))).items()
    return there_and_back.get(phi, ZERO) / mixing
