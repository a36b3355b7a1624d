"""Whether a case is true, by the values of its two sides at concrete sites."""

from contextlib import suppress
from itertools import product

from .terms import DIGITS, NoSuchSites, mp

#: An asymptotic claim is evaluated at these multiples of a step. Their logarithms are evenly spaced.
DISTANCES = (3 * 10**5, 3 * 10**6, 3 * 10**7)
#: Every term that an O(...) does not cover is larger than this, in its units.
VISIBLE = 3e-4

#: Generic steps, by the number of symbols. For two, one lies in each sector between the lines y = x, y = 2x
#: and x = 2y. More symbols are those of a strip: the distance along it, the rows, and the width.
_STEPS = {
    1: [(10,)],
    2: [(11, 29), (19, 31), (31, 17), (29, 7)],
    3: [(11, 7, 23), (5, 23, 29), (53, 13, 17)],
    4: [(11, 7, 19, 23), (5, 23, 13, 29), (53, 13, 11, 17)],
}
_FAR_STEPS = {2: [(73, 7)], 3: [(89, 5, 17)], 4: [(89, 5, 14, 17)]}
_SIGNED_STEPS = {
    1: [(-10,)],
    2: [(-11, 29), (-19, 31), (-29, 7), (0, 1)],
    3: [(-11, 7, 23)],
    4: [(-11, 7, 19, 23), (0, 7, 19, 23)],
}
_ALL_ROUND = [(a * x, b * y) for x, y in [*_STEPS[2], (1, 0), (0, 1)] for a in (1, -1) for b in (1, -1)]
_NEAR = {
    1: [[*range(1, 9), 40]],
    2: [[1, 2, 3, 4, 5, 7, 12]] * 2,
    3: [[1, 2, 3, 4], [3], [7]],
    4: [[1, 2, 3, 4], [2], [5], [7]],
}


def is_true(case, right, constants=None):
    if not case.subjects:
        return case.is_precise and not _differ(case, right, {})
    if case.order is None:
        points = [{**point, **(constants or {})} for point in _positions(case)]
        return case.is_precise and not any(_differ_near(case, right, point) for point in points)
    return case.is_precise and all(_tends_to(case, right, step, constants or {}) for step in _steps(case))


def has_a_direction(case):
    return bool(_steps(case))


def is_false_in_the_limit(case, right):
    """On an edge where the formula is 0/0, the judge may cancel x/x and refute what is left."""
    return case.order is not None and not all(
        _tends_to(case, right, step, {}, _beside) for step in _steps(case)
    )


def size_at_the_order(case, term):
    """Return the largest size of a term in the region, in units of the order, or 0 if it lies beyond that."""

    def scaled(point):
        return abs(term.at(point) * case.subjects[0].length.at(point) ** (case.order or 0))

    sizes = [0]
    for ray in _steps(case):
        with suppress(ZeroDivisionError):
            near, far = (scaled(_times(ray, t)) for t in DISTANCES[1:])
            sizes += [far] if case.order is None or far > near / 2 else []
    return max(sizes)


def differ_at(case, right, point):
    """Tell whether this is a position of the claim, and the sides differ there."""
    if not is_position(case, point):
        return False
    try:
        return _differ(case, right, point)
    except ZeroDivisionError:
        return "ranges" in case.keys  # a claim with no ranges says nothing where its formula has a pole


def _differ_near(case, right, point):
    """A factor that cancels, as in x/x, may be dropped: where the formula is 0/0, its limit will do."""
    try:
        return is_position(case, point) and _differ(case, right, point)
    except ZeroDivisionError:
        return "ranges" in case.keys and _differ(case, right, _beside(point))


def _beside(point):
    return {name: value + k * mp.mpf(10) ** (10 - DIGITS) for k, (name, value) in enumerate(point.items(), 1)}


def is_position(case, point):
    subject, condition, ranges = case.subjects[0], case.condition, case.keys.get("ranges")
    values = [point[name] for name in subject.symbols]
    if ranges and not all(first <= point[name] <= last for name, (first, last) in ranges.items()):
        return False
    if not ranges and min(values[condition.signed if condition else 0 :], default=1) < 1:
        return False
    try:
        subject.placed(point)
    except NoSuchSites:
        return False
    return condition is None or condition.holds(*values)


def _differ(case, right, point):
    left = case.left.at(point)
    return abs(left - right.at(point)) > abs(left) * mp.mpf(10) ** (20 - DIGITS) + mp.mpf(10) ** -DIGITS


def _positions(case):
    symbols = case.subjects[0].symbols
    if ranges := case.keys.get("ranges"):
        axes = [range(ranges[name][0], ranges[name][1] + 1) for name in symbols]
    else:
        axes = [*_NEAR[len(symbols)]]
        for k in range(case.condition.signed if case.condition else 0):
            axes[k] = [-4, -2, -1, 0, *axes[k]]
    near = [dict(zip(symbols, values, strict=True)) for values in product(*axes)]
    return near if ranges else near + [_times(ray, 1) for ray in _steps(case)]


def _steps(case):
    symbols, condition = case.subjects[0].symbols, case.condition
    steps = [*_STEPS[len(symbols)]]
    if condition:
        steps += [(), _SIGNED_STEPS[len(symbols)], _ALL_ROUND][condition.signed]
        steps += [*condition.edges, *(_FAR_STEPS[len(symbols)] if condition.is_far else ())]
    has_parities = case.subjects[0].geometry == "honeycomb" or "parity" in case.features
    rays = [
        dict(zip(symbols, zip(step, start, strict=True), strict=True))
        for step in dict.fromkeys(steps)
        for start in _starts(step)[: None if has_parities else 1]
    ]
    return [ray for ray in rays if is_position(case, _times(ray, DISTANCES[-1]))]


def _starts(step):
    """The distances are even, so a ray starts at each parity; on an edge, it stays there."""
    return [(0, 0), step] if max(map(abs, step)) == 1 else list(product((0, 1), repeat=len(step)))


def _times(ray, t):
    return {name: step * t + start for name, (step, start) in ray.items()}


def _tends_to(case, right, step, constants, moved=dict):
    """Scale the residual by the order, and see whether it dies away or grows no faster than is allowed."""
    length = case.subjects[0].length
    points = [{**moved(_times(step, t)), **constants} for t in DISTANCES]

    def scaled(point):
        return (case.left.at(point) - right.at(point)) * abs(length.at(point)) ** case.order

    try:
        second, third = map(scaled, points[1:])
        if abs(third) < abs(second) / 2:
            return True
        first = scaled(points[0])
    except ZeroDivisionError:
        return True
    # A logarithm may take a dying residual through zero near the second distance.
    if first and -1 / 50 < (third / first).real < 0:
        return True
    if case.logarithms is None:
        return not _differ(case, right, points[-1])
    return abs(third - 2 * second + first if case.logarithms else third - second) < VISIBLE
