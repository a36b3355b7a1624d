from flint import arb, ctx

from verification.formulas.richardson import leading_coefficients
from verification.papers.poncelet_ruelle.appendices import green_by_definition

TS = [round(24 * 1.1**n) for n in range(16)]


def fitted(function, start):
    with ctx.workprec(400):
        return leading_coefficients(TS, [function(arb(t)) for t in TS], start, 1)


def test_the_measured_error_covers_the_true_one_and_is_small():
    constant, logarithm = fitted(lambda t: (3 + 5 * (t + 1).log()) / (t + 2) ** 4, 4)
    assert abs(constant.value - 3) <= constant.error < 1e-4
    assert abs(logarithm.value - 5) <= logarithm.error < 1e-4


def test_a_term_outside_the_ansatz_shows_as_a_large_error():
    for function in (lambda t: 1 / t.sqrt(), lambda t: t, lambda t: t.log() ** 2):
        assert all(estimate.error > abs(float(estimate.value)) / 1000 for estimate in fitted(function, 0))


def test_quadrature_gives_the_resistance_of_oeis_a355565():
    resistance = -2 * green_by_definition.green((3, 1), arb(0))
    assert resistance.overlaps(46 / (3 * arb.pi()) - 4)
    assert resistance.rad() < 1e-12
