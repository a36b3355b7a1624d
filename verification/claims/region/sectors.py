"""Conditions on an angle, as the open sectors and the rays that they name.

Each of those is bounded by straight lines, so the algebra never has to compare an arctangent with a number.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import sympy
from sympy import pi
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from sandpile_lcft.errors import UndecidedError

_PHI = sympy.Symbol("phi", real=True)
_AXES = (-pi / 2, sympy.S.Zero, pi / 2, pi)
#: The bounds are compared to so many digits. A ray that misses a lattice direction by less is taken for it.
_DIGITS, _NEGLIGIBLE = 60, 1e-45


@dataclass(frozen=True)
class Sector:
    where: tuple[str, ...] = ()
    conditions: tuple[sympy.Rel, ...] = ()
    #: For a ray, what vanishes on it.
    equations: tuple[sympy.Expr, ...] = ()

    def __and__(self, other: "Sector") -> "Sector":
        return Sector(
            self.where + other.where, self.conditions + other.conditions, self.equations + other.equations
        )


def angles_in(expression: sympy.Basic) -> dict[sympy.Expr, tuple[sympy.Expr, sympy.Expr]]:
    """Return each atan2(y, x) and arg(x + i y) with its y and x."""
    found = {angle: angle.args for angle in expression.atoms(sympy.atan2)}
    for angle in expression.atoms(sympy.arg):
        z = sympy.expand_mul(angle.args[0])
        found[angle] = z.coeff(sympy.I), z.coeff(sympy.I, 0)
    return {angle: axes for angle, axes in found.items() if _is_of_a_vector(axes)}


def _is_of_a_vector(axes: tuple[sympy.Expr, ...]) -> bool:
    """asin and acos are written with atan2 too, but they have roots inside."""
    vector = sympy.Tuple(*axes)
    powers = (power for power in vector.atoms(sympy.Pow) if power.base.free_symbols)
    return bool(vector.free_symbols) and all(power.exp.is_Integer for power in powers)


def sectors(conditions: Sequence[sympy.Rel]) -> tuple[list[Sector], list[str]]:
    """Return parts that together hold just what the conditions allow, and notes on how they were read."""
    on_angle: dict[tuple, list[sympy.Rel]] = {}
    others, notes = [], []
    for condition in conditions:
        for angle, axes in angles_in(condition).items():
            if (gap := (condition.lhs - condition.rhs).xreplace({angle: _PHI})).free_symbols == {_PHI}:
                on_angle.setdefault((angle, axes), []).append(condition.func(gap, 0, evaluate=False))
                break
        else:
            others.append(condition)
    found = [Sector(conditions=tuple(others))]
    for (angle, (y, x)), bounds in on_angle.items():
        name = "the angle" if len(on_angle) == 1 else str(angle)
        try:
            arcs, note = _arcs(bounds)
        except UndecidedError:  # they stay as they are
            typed = tuple(one.func(one.lhs.xreplace({_PHI: angle}), 0, evaluate=False) for one in bounds)
            found = [one & Sector(conditions=typed) for one in found]
            continue
        found = [one & _sector(name, y, x, *arc) for arc in arcs for one in found]
        notes += [f"{name} {note}"] if note else []
    return found, notes


def _arcs(bounds: list[sympy.Rel]) -> tuple[list[tuple[sympy.Expr, sympy.Expr]], str]:
    """Return the ends of each allowed arc between -π and π, the same twice for a ray; and how it was read."""
    plain = [one for one in bounds if not one.has(TrigonometricFunction)]
    ends = [end for one in plain for end in _zeros(one.lhs, sympy.Reals)]
    waves = [
        c for one in bounds if one not in plain for c in _zeros(one.lhs, sympy.Interval(-2 * pi, 2 * pi))
    ]
    cuts = {round(cut.evalf(_DIGITS), 40): cut for cut in map(_principal, [*waves, *ends, *_AXES])}

    largest = max(map(abs, ends), default=0)
    turns = {sympy.floor(end / (2 * pi)) + more for end in ends for more in (-1, 0, 1, 2)}
    is_open_above, is_open_below = (_meets(plain, sign * (largest + 1)) for sign in (1, -1))
    is_past_pi = any(end > pi or (end == pi and is_open_above and not is_open_below) for end in ends)

    def is_allowed(phi: sympy.Expr) -> bool:
        if is_open_above or is_open_below:
            return _meets(bounds, phi + 2 * pi if is_past_pi and phi < 0 else phi)
        return any(_meets(bounds, phi + 2 * pi * n) for n in turns)

    rays = [cuts[size] for size in sorted(cuts)]
    arcs: list[tuple[sympy.Expr, sympy.Expr]] = []
    for start, end in pairwise([-pi, *rays]):
        if is_allowed((start + end) / 2):
            is_joined = arcs and arcs[-1][1] == start != 0 and is_allowed(start)
            arcs.append((arcs.pop()[0] if is_joined else start, end))
    arcs.sort(key=lambda arc: bool(arc[0] < 0))
    note = ""
    if largest > 2 * pi:
        note = "is in radians, and a bound lies beyond a full turn"
    elif is_past_pi or any(end < -pi for end in ends):
        note = "is counted round the circle in the conditions; in a formula it lies between -pi and pi"
    elif is_open_above != is_open_below:
        note = "lies between -pi and pi: bound it on both sides to name another range"
    return [*arcs, *((ray, ray) for ray in rays if is_allowed(ray))], note


def _meets(conditions: list[sympy.Rel], phi: sympy.Expr) -> bool:
    gaps = [(one.func, one.lhs.xreplace({_PHI: phi}).evalf(_DIGITS)) for one in conditions]
    return all(gap.is_real and relation(gap if abs(gap) > _NEGLIGIBLE else 0, 0) for relation, gap in gaps)


def _principal(angle: sympy.Expr) -> sympy.Expr:
    return angle - 2 * pi * sympy.ceiling((angle - pi) / (2 * pi))


def _zeros(function: sympy.Expr, within: sympy.Set) -> Iterator[sympy.Expr]:
    """Yield the angles at which the function may change its sign."""
    for form in without_moduli(function.replace(sympy.tan, lambda a: sympy.sin(a) / sympy.cos(a))):
        for part in sympy.together(form).as_numer_denom():
            zeros = sympy.solveset(part, _PHI, within) if part.has(_PHI) else sympy.EmptySet
            if not (zeros.is_FiniteSet or zeros is sympy.EmptySet):
                raise UndecidedError(f"the zeros of {part} are not known")
            yield from zeros


def without_moduli(expression: sympy.Expr) -> Iterator[sympy.Expr]:
    """Yield the expression with each choice of a or -a for its moduli |a|."""
    moduli = sorted(expression.atoms(sympy.Abs), key=str)
    if not moduli:
        yield expression
    for modulus, sign in product(moduli[:1], (1, -1)):
        yield from without_moduli(expression.xreplace({modulus: sign * modulus.args[0]}))


def _sector(name: str, y: sympy.Expr, x: sympy.Expr, start: sympy.Expr, end: sympy.Expr) -> Sector:
    def beyond(angle: sympy.Expr) -> sympy.Expr:
        """A positive multiple of sin(phi - angle), with rational coefficients if it can have them."""
        line = sympy.expand_mul(y * sympy.cos(angle) - x * sympy.sin(angle))
        if not line.free_symbols:
            return line
        sizes = line.as_coefficients_dict(*line.free_symbols)
        unit = abs(sizes[min(sizes, key=str)])
        return sympy.Add(*(_plain(size / unit) * part for part, size in sizes.items()))

    def positive(*lines: sympy.Expr) -> tuple[sympy.Rel, ...]:
        return tuple(dict.fromkeys(sympy.Gt(line, 0, evaluate=False) for line in lines))

    if start == end:
        return Sector((f"{name} is {start}",), positive(beyond(start - pi / 2)), (beyond(start),))
    return Sector((f"{name} is between {start} and {end}",), positive(beyond(start), -beyond(end)))


def _plain(number: sympy.Expr) -> sympy.Expr:
    digits = number.evalf(_DIGITS)
    fraction = sympy.Rational(digits).limit_denominator(10**12)
    return fraction if abs(fraction - digits) < _NEGLIGIBLE else number
