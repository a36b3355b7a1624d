"""Finite conformal transformations, by integrating the action of the modes.

Near a point, a map is a dilation after the flow of a vector field Σ v_n t^{n+1} ∂_t, n ≥ 1. So
Φ(z) = [(dw/dz)^{L_0} exp(Σ v_n L_n) Φ](w), and the same again on the right. Both exponentials are
finite sums, because the modes and the mixing part of L_0 are nilpotent.
"""

from collections.abc import Callable, Sequence
from itertools import count
from math import factorial

from lcft.algebra.virasoro import SIDES, Representation
from lcft.functions.calculus import derivative, laurent, log
from lcft.functions.combination import combine
from lcft.functions.rational import ONE, ZERO, Function, total, variable

#: The first three derivatives of a map at a point. No field feels the fourth.
Jet = Sequence[Function]
Fields = dict[str, Function]

_OFFSET = "local offset"


def jet(w: Function, z: str) -> Jet:
    return [derivative(w, *[z] * order) for order in (1, 2, 3)]


def transform(representation: Representation, field: str, left: Jet, right: Jet) -> Fields:
    """The field at z as a combination of fields at w(z), given the jets of w(z) and w̄(z̄)."""
    fields = {field: ONE}
    for side, derivatives in zip(SIDES, (left, right), strict=True):
        flow = _flow_coefficients(derivatives)
        fields = _exponential(_modes(representation, side, flow), fields)
        fields = _exponential(_modes(representation, side, {0: log(derivatives[0])}), fields)
        fields = {f: c * derivatives[0] ** representation.weights[f][side] for f, c in fields.items()}
    return fields


def _flow_coefficients(derivatives: Jet) -> dict[int, Function]:
    """The v_n with exp(Σ v_n t^{n+1} ∂_t) t = (w(z + t) - w(z)) / w'(z), order by order."""
    if not any(derivatives[1:]):  # a similarity, as for every site
        return {}
    t = variable(_OFFSET)
    flow: dict[int, Function] = {}
    for n in range(1, len(derivatives)):
        velocity = total(v * t ** (m + 1) for m, v in flow.items())
        reached = term = t
        for k in range(1, n + 1):
            term = velocity * term.partial(_OFFSET) / k
            reached += term
        wanted = derivatives[n] / (factorial(n + 1) * derivatives[0])
        flow[n] = wanted - laurent(reached, _OFFSET, n + 1).get(n + 1, ZERO)
    return flow


def _modes(
    representation: Representation, side: int, flow: dict[int, Function]
) -> Callable[[Fields], Fields]:
    """Σ v_n L_n, without the diagonal part of L_0."""
    return lambda fields: combine(
        *(
            (v * c, representation.mixing.get((side, n, field), {}))
            for n, v in flow.items()
            for field, c in fields.items()
        )
    )


def _exponential(nilpotent: Callable[[Fields], Fields], fields: Fields) -> Fields:
    term, order = fields, count(1)
    while term := combine((ONE / next(order), nilpotent(term))):
        fields = combine((1, fields), (1, term))
    return fields
