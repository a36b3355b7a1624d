"""A bound on the part of a polynomial that oscillates, which shows that cosh a - cos b is positive."""

from collections import defaultdict

import sympy
from flint import fmpq, fmpq_mpoly

from verification.formulas.algebra.ring import Ring

#: Up to this degree, the coefficients of the waves are exact in floating point.
_MAX_DEGREE = 24

#: The coefficient of exp(i Σ k θ), by the multiples k of the angles θ.
Waves = dict[tuple[int, ...], complex]


def mean_and_amplitude(ring: Ring, polynomial: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly] | None:
    """Return polynomials with no sines or cosines: the mean over the angles, and a bound on the rest."""
    used = ring.used(polynomial)
    waves = {i: g.expression for i, g in used.items() if isinstance(g.expression, sympy.cos | sympy.sin)}
    if not waves or not all(g.real if index in waves else g.positive for index, g in used.items()):
        return None
    angles, zero = list(dict.fromkeys(wave.args[0] for wave in waves.values())), ring.constant(0)
    parts: dict[tuple[tuple[int, ...], bool], fmpq_mpoly] = defaultdict(lambda: zero)
    for monomial, coefficient in ring.collect(polynomial, waves):
        if monomial.total_degree() > _MAX_DEGREE:
            return None
        spectrum: Waves = {(0,) * len(angles): 1}
        for index, wave in waves.items():
            for _ in range(monomial.degrees()[index]):
                spectrum = _times(spectrum, angles.index(wave.args[0]), isinstance(wave, sympy.sin))
        for multiples, size in spectrum.items():
            for is_real, part in ((True, size.real), (False, size.imag)):
                parts[multiples, is_real] += coefficient * fmpq(*float(part).as_integer_ratio())
    mean = parts.pop(((0,) * len(angles), True), zero)
    moduli = (ring.context.from_dict({powers: abs(c) for powers, c in p.terms()}) for p in parts.values())
    return mean, sum(moduli, zero)


def _times(spectrum: Waves, angle: int, is_sine: bool) -> Waves:
    product: Waves = defaultdict(complex)
    for multiples, size in spectrum.items():
        for step in (1, -1):
            moved = (*multiples[:angle], multiples[angle] + step, *multiples[angle + 1 :])
            product[moved] += size * (-0.5j * step if is_sine else 0.5)
    return product
