"""Formulas that are wrong in ways which a test at convenient positions, or to a fixed tolerance, overlooks.

Each function returns such a formula for the case, or None if the case has no room for it. Whether the
formula is false is for the evaluation to say: on the plane, exchanging two heights changes nothing.
"""

import re
from math import prod

from .evaluation import size_at_the_order
from .strips import far_along
from .subjects import linear
from .terms import Term, cos, exp, pi, sin, symbol, term


def exchanged(random, case):
    """Exchange the two heights, or two of the symbols."""
    (subject,), choices = case.subjects, []
    is_slow = subject.geometry == "honeycomb" and "omega" in subject.heights
    if len(set(subject.heights)) == 2 and not is_slow:
        choices += 2 * [subject.with_heights_exchanged().quantity]
    twins = {"x": "y", "y": "x"} if subject.width is None else {"u": "v", "v": "u"}
    if twins.keys() <= {*subject.symbols} and not re.search(r"\b(r|phi)\b", case.right.text):
        text = re.sub(r"\b[a-z]\b", lambda name: twins.get(name[0], name[0]), case.right.text)
        formula = case.right
        if not subject.geometry.startswith("d") and "y-x" not in subject.text:  # the sites would be outside
            choices.append(Term(text, lambda point: formula.at({twins.get(k, k): point[k] for k in point})))
    return random.choice(choices) if choices else None


def symmetric(random, case):
    """Multiply by a factor that is 1 at symmetric positions, or along all directions of small integers."""
    (subject,) = case.subjects
    if len(subject.symbols) < 2:
        return None
    factor = random.choice(_in_a_strip(subject) if subject.width else _in_a_sector())
    is_on_one_term = subject.kind == "probability" or random.random() < 0.3
    return with_smallest_times(case, factor) if is_on_one_term else case.right * factor


def _in_a_sector():
    x, y = symbol("x"), symbol("y")
    square = x**2 + y**2
    lines = [x - y, x + y, x - 2 * y, 2 * x - y, x - 3 * y, 3 * x - y, 2 * x - 3 * y, 3 * x - 2 * y]
    return [
        2 * x * y / square,
        2 * x**2 / square,
        1 + x * y * (x**2 - y**2) / square**2,
        *(1 + prod(lines[1:count], start=lines[0]) / square ** (count // 2) for count in (4, 8)),
    ]


def _in_a_strip(subject):
    span = subject.length
    (_, u), (x, v) = ((linear(x) / span, linear(y) / span) for x, y in (subject.sites[0], subject.sites[-1]))
    halves_to_quarters = (2 * u - 1) * (3 * u - 1) * (3 * u - 2) * (4 * u - 1) * (4 * u - 3)
    choices = [sin(pi * u) ** 2, 2 * u, 1 + cos(pi * u) ** 2, 1 + halves_to_quarters]
    if "v" in subject.symbols:
        choices += 2 * [u + v, sin(pi * u) / sin(pi * v), 1 + (u - v) * (u + v - 1)]
    if len(subject.sites) == 2:
        choices += [1 + (2 * x - 1) * (x - 1) * (4 * x - 1) * (4 * x - 3) / (1 + x**4)]
    return choices


def smallest_changed(random, case):
    """Change the smallest term. Far along a strip, also add a smaller one, or keep the slowest wave alone."""
    (subject,), factor = case.subjects, random.choice([term(-1), term(2), term(3) / 2, term(11) / 10])
    if case.condition and case.condition.is_far and subject.falls == 4 and random.random() < 0.4:
        constant, wave = far_along(subject)
        if subject.heights == (1, 1) and random.random() < 0.7:
            return constant + factor * wave
        return case.right + wave * exp(-pi * symbol("x") / subject.length)
    return with_smallest_times(case, factor)


def with_smallest_times(case, factor):
    """Multiply the smallest of the terms that belong to the order."""
    formula = case.right
    sizes = {scaled: size_at_the_order(case, scaled(2) - formula) for scaled in formula.summands}
    counted = [scaled for scaled, size in sizes.items() if size]
    return min(counted, key=sizes.get)(factor) if counted else factor * formula
