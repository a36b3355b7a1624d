"""Second ways to the paper's quantities, which a claim names with its key `cross_check`."""

from verification.papers.poncelet_ruelle.quantities.cross_checks import algebra, fourier, neighbours, wheel
from verification.quantities.cross_check import CrossCheck

CROSS_CHECKS = {
    "algebra": CrossCheck(
        "by algebra from the definitions, with symbols for the values", algebra.value, "proof"
    ),
    "wheel": CrossCheck(
        "by counting on the wheel graph: a site and its four neighbours, joined in a ring",
        wheel.value,
        "graph",
    ),
    "fourier": CrossCheck("with the half-plane's Laplacian inverted without images", fourier.value, "exact"),
    "neighbours": CrossCheck(
        "with G and G′ by quadrature, in a formula that gives the counted value on the 4×3 grid",
        neighbours.value,
        "balls",
    ),
}
