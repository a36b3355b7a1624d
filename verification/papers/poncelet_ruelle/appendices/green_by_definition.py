"""G by quadrature of (A.2), and G′ by the infinite sum (A.4): a witness independent of `lattice`."""

from functools import cache
from itertools import accumulate

from flint import arb, arb_mat, ctx

from sandpile_lcft.lock import LOCK
from verification.formulas.richardson import leading_coefficients

Site = tuple[int, int]

#: Sites farther from the origin than this would need more nodes and longer sums.
REACH = 6

_BITS = 320
_NODES = 160
_PARTIAL_SUMS = range(48, 120, 4)
#: The radius of a result, in measured errors.
_SAFETY = 100


def green(offset: Site, origin: arb) -> arb:
    """Return G at the offset, given a value for the divergent G₀₀.

    >>> green((1, 1), arb(0)).str(12, radius=False)  # -1/π
    '-0.318309886184'
    """
    with LOCK, ctx.workprec(_BITS):
        value, coarser = (_kernel(abs(offset[0]), abs(offset[1]), nodes) for nodes in (_NODES, _NODES // 2))
        return origin - value + arb(0, _SAFETY * abs(value - coarser).upper())


def derivative(u: Site, v: Site, origin: arb) -> arb:
    """Return G′(u, v) for the zipper that crosses the edges from (0, -m) to (1, -m), m >= 0."""

    def g(site: Site, x: int, y: int) -> arb:
        return origin - _kernel(abs(site[0] - x), abs(site[1] - y), _NODES)

    with LOCK, ctx.workprec(_BITS):
        terms = (g(u, 1, -m) * g(v, 0, -m) - g(u, 0, -m) * g(v, 1, -m) for m in range(_PARTIAL_SUMS.stop))
        sums = list(accumulate(terms))
        limit, _ = leading_coefficients(_PARTIAL_SUMS, [sums[m] for m in _PARTIAL_SUMS], 0, 1)
        return arb(limit.value, _SAFETY * limit.error + 1e-15)


@cache
def _kernel(p: int, q: int, nodes: int) -> arb:
    """Return G₀₀ - G(p, q) = ∫ (1 - t^|q| cos pα) / √(y² - 1) dα / 2π over [0, π]."""
    return (_damped(0, nodes) * _waves(0, nodes) - _damped(abs(q), nodes) * _waves(p, nodes))[0, 0]


@cache
def _damped(q: int, nodes: int) -> arb_mat:
    return arb_mat(1, nodes, [weight * t**q for _, t, weight in _rule(nodes)])


@cache
def _waves(p: int, nodes: int) -> arb_mat:
    return arb_mat(nodes, 1, [(p * alpha).cos() for alpha, _, _ in _rule(nodes)])


@cache
def _rule(nodes: int) -> list[tuple[arb, arb, arb]]:
    """Return α, t(α) and the weight over 2π √(y² - 1), at each Gauss-Legendre node."""
    rule = []
    for index in range(nodes):
        x, weight = arb.legendre_p_root(nodes, index, weight=True)
        alpha = arb.pi() * (x + 1) / 2
        y = 2 - alpha.cos()
        root = (y * y - 1).sqrt()
        rule.append((alpha, y - root, weight / (4 * root)))
    return rule
