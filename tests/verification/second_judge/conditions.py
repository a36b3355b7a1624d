"""The conditions that claims are given, each as it is typed and as a test of a position."""

from collections.abc import Callable
from dataclasses import dataclass

from .terms import mp


@dataclass(frozen=True)
class Condition:
    text: str
    holds: Callable
    #: It speaks of values that are not positive, for so many of the first symbols.
    signed: int = 0
    #: The steps along the edges that it includes, other than the axes.
    edges: tuple = ()
    #: It keeps the sites some widths apart along a strip.
    is_far: bool = False


def drawn_condition(random, symbols):
    x = symbols[0]
    choices = [
        Condition(f"{x} > 3", lambda a, *_: a > 3),
        Condition(f"{x} >= 2", lambda a, *_: a >= 2),
        Condition(f"{x} != 2", lambda a, *_: a != 2),
        Condition(f"log({x}) > 1", lambda a, *_: a > 2),
        Condition(f"{x} > sqrt({x}) + 1", lambda a, *_: a > 2),
        Condition(f"{x} != 0", lambda a, *_: a != 0, signed=1),
        Condition(random.choice([f"{x} < 0", f"{x} <= -1"]), lambda a, *_: a < 0, signed=1),
    ]
    if len(symbols) == 2:
        choices += [
            Condition("x > y", lambda a, b: a > b),
            Condition("y > x", lambda a, b: b > a),
            Condition("y >= x", lambda a, b: b >= a, edges=((1, 1),)),
            Condition("y > 2 x", lambda a, b: b > 2 * a),
            Condition("y > x + 2", lambda a, b: b > a + 2),
            Condition("y > x - 2", lambda a, b: b > a - 2),
            Condition("x != y", lambda a, b: a != b),
            Condition("x > sqrt(y)", lambda a, b: a * a > b),
            Condition("x > log(y)", lambda a, b: a > mp.log(b)),
            Condition("x log(x) > y", lambda a, b: a * mp.log(a) > b),
            Condition("1/x > 1/y", lambda a, b: b > a),
            Condition("x^2 > y", lambda a, b: a * a > b),
            Condition("-y < x < y", lambda a, b: -b < a < b, signed=1),
            Condition("abs(x) < y", lambda a, b: abs(a) < b, signed=1),
            Condition("x >= 0", lambda a, b: a >= 0, signed=1),
        ]
    return random.choice(choices)


def drawn_distance(random, subject):
    """Return a condition under which two sites of a strip feel each other exponentially little, or None."""
    if not subject.width or subject.sites[-1][0] != "x":
        return None
    widths = random.choice([2, 3, 5])

    def holds(*values):
        return values[0] > widths * subject.width.at(dict(zip(subject.symbols, values, strict=True)))

    return Condition(f"x > {widths} {subject.width.text}", holds, is_far=True)


def drawn_parity(random, symbols):
    """Return a condition that keeps the even or the odd values of a symbol, or of the sum of all."""
    count, rest = random.choice([1, len(symbols)]), random.choice([0, 1])
    n, sign = " + ".join(symbols[:count]), (-1) ** rest
    spellings = [
        f"(-1)^({n}) {'><'[rest]} 0",
        f"(-1)^({n}) = {sign}",
        f"exp(i pi ({n})) == {sign}",
        f"cos(pi ({n})) != {-sign}",
        f"Mod({n}, 2) = {rest}",
        f"{n} {('even', 'odd')[rest]}",
    ]
    return Condition(random.choice(spellings), lambda *values: sum(values[:count]) % 2 == rest)


#: For each lattice: the steps that cut the circle into equal sectors.
_SECTORS = {
    "plane": [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)],
    "triangular": [(1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)],
}


def drawn_arc(random, subject):
    """Return a range of the angle from the origin to (x, y), or None if the subject has no such angle."""
    if subject.geometry not in _SECTORS or subject.sites != (("0", "0"), ("x", "y")):
        return None
    steps = _SECTORS[subject.geometry]
    count, half = len(steps), len(steps) // 2
    first = random.choice([0, 0, random.randrange(-half, half)])
    last = first + random.choice([1, 2, half, count, random.randint(1, count)])
    from_first, to_last = random.choice(["<", "<="]), random.choice(["<", "<="])
    text = f"{first} pi/{half} {from_first} phi {to_last} {last} pi/{half}"
    if last > first + 1 and first < half - 1 and random.random() < 0.25:  # phi itself ends at pi
        text, last, to_last = f"{first} pi/{half} {from_first} phi", half, "<="
    ends = [end % count for end, sign in ((first, from_first), (last, to_last)) if sign == "<="]

    def holds(x, y):
        angle = mp.atan2(y, x) if subject.geometry == "plane" else mp.atan2(mp.sqrt(3) * y, 2 * x - y)
        sectors = round(float(angle / mp.pi * half), 12)
        return sectors % count in ends or 0 < (sectors - first) % count < last - first

    return Condition(text, holds, signed=2, edges=tuple(steps[end] for end in ends))


def own_range(subject):
    """Return the condition that the last site lies in the geometry, or None if that has no wall."""
    x, y = subject.sites[-1]
    if subject.width:
        text = f"1 <= {y} <= {subject.width.text}"
    elif subject.geometry.startswith("quadrant"):
        text = f"{x} >= 1, {y} >= 1"
    elif "uhp" in subject.geometry:
        text = f"{y} >= {x} + 1" if subject.geometry.startswith("d") else f"{y} >= 1"
    else:
        return None
    return Condition(text, lambda *values: True)
