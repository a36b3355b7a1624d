"""Claims composed at random from every feature, true or false by construction where that is plain."""

from dataclasses import dataclass, field, replace
from random import Random

from .conditions import drawn_arc, drawn_condition, drawn_distance, drawn_parity, own_range
from .evaluation import has_a_direction
from .features import (
    one_as_printed,
    one_for_a_parity,
    one_for_a_sign,
    one_in_disguise,
    one_in_places,
    printed,
    stray_term,
)
from .near_misses import exchanged, smallest_changed, symmetric, with_smallest_times
from .other_subjects import OTHER_FIXED, drawn_other_subject
from .strips import IDENTITIES, MORE_STRIPS, STRIPS
from .subjects import FIXED, Subject, drawn_subject
from .terms import P, Term, log, modulus, mp, one_site, sign, sqrt, symbol, term, value


@dataclass
class Case:
    """The keys of a claim, and the same claim in terms that can be evaluated."""

    keys: dict
    left: Term
    right: Term
    subjects: list[Subject] = field(default_factory=list)
    condition: object = None
    #: The sides may differ by o(length^-order) or, with `logarithms`, by O(log^logarithms / length^order).
    order: float | None = None
    logarithms: int | None = None
    #: Whether it was built to be true; None if that depends on the region.
    intended: bool | None = True
    #: False if a printed number is wrong, or a factor differs from 1 by less than evaluation could see.
    is_precise: bool = True
    #: What the formula is without a correction's mend, and whether the mend writes a term beyond the order.
    misprint: Term | None = None
    hides_a_term: bool = False
    #: It must not pass, true or not: nothing is compared.
    is_hollow: bool = False
    #: The values that the unknowns were built to have.
    unknowns: dict = field(default_factory=dict)
    features: set = field(default_factory=set)


def drawn_case(seed, index):
    random = Random(f"{seed} {index}")
    (compose,) = random.choices(*zip(*_KINDS.items(), strict=True))
    is_other = compose in _IN_EVERY_GEOMETRY and Random(f"{seed} {index} where").random() < _OTHER_SHARE
    case = compose(random, _IN_EVERY_GEOMETRY[compose]) if is_other else compose(random)
    case.features |= {"other", case.keys.get("geometry")} if is_other else set()
    text = case.right.text if case.misprint is None else case.misprint.text
    case.keys["formula"] = text + case.keys.pop("remainder", "")
    return case


def _begun(subject, *features):
    keys = {subject.kind: subject.text, "geometry": subject.geometry}
    return Case(keys, subject.quantity, subject.formula, [subject], features={subject.kind, *features})


def _asymptotic(random, draw=drawn_subject):
    subject = draw(random, random.choice(["correlator", "correlator", "correlator", "cft"]))
    if subject.kind == "correlator" and subject.geometry in _WHOLE and random.random() < 0.3:
        subject = subject.as_probability()
    case, lowest, highest = _begun(subject, "order"), subject.falls, subject.reach
    if subject.kind != "probability" and random.random() < 0.25:
        lowest, highest = _wrap(case, random)
    case.order = case.keys["order"] = random.randint(lowest, highest)
    _restrict(case, random)
    how = random.choices(["plain", "remainder", "unknown", "decimal", "correction"], [9, 4, 2, 1, 2])[0]
    if how == "remainder" and case.order < highest:
        _end_in_remainder(case, random)
    elif how == "correction":
        _correct(case, random)
    else:
        _finish(case, random, how)
    return case


def _conformal_identity(random, draw=drawn_subject):
    case = _begun(draw(random, "cft"), "identity")
    _restrict(case, random)
    _finish(case, random, random.choices(["plain", "unknown", "decimal"], [8, 1, 1])[0])
    return case


def _near_miss(random):
    """A true formula, spoilt only slightly or only away from the symmetric positions."""
    spoil = random.choice([exchanged, symmetric, smallest_changed])
    draw = random.choices([drawn_subject, drawn_other_subject, _drawn_strip], [3, 4, 3])[0]
    while True:
        subject = draw(random, random.choice(["correlator", "correlator", "correlator", "cft"]))
        case = _begun(subject, spoil.__name__, subject.text, *(["strip"] if subject.width else []))
        if subject.kind != "cft":
            case.order = case.keys["order"] = random.choice([subject.falls, subject.reach])
        _restrict(case, random)
        if spoilt := spoil(random, case):
            break
    how = random.choice(["plain", "plain", "unknown", "decimal"])
    case.features.add(how)
    # The decimal has so many figures that its slack cannot make up for the flaw.
    one = (
        _unknown(case, random)
        if how == "unknown"
        else _decimal(case, random, 5)
        if how == "decimal"
        else None
    )
    if one and spoil is smallest_changed and random.random() < 0.5:
        case.right = with_smallest_times(case, one)
    else:
        case.right = spoilt * one if one else spoilt
    case.intended = None
    return case


def _drawn_strip(random, kind):
    return random.choice(STRIPS + STRIPS[-1:] + MORE_STRIPS)(kind)


def _over_ranges(random):
    subject = drawn_subject(random, "cft")
    case = _begun(subject, "ranges")
    if subject.geometry == "plane" and random.random() < 0.3:  # the definition of the correlator
        other, subject = replace(subject, kind="correlator"), replace(subject, kind="probability")
        case = _begun(subject, "ranges")
        case.keys["define"] = {"s": other.quantity.text}
        case.right = other.quantity.called("s") + P[subject.heights[0]] * P[1]
    elif len(subject.symbols) == 1 and subject.geometry == "plane" and random.random() < 0.5:
        x = symbol(subject.symbols[0])
        case.right *= 1 + random.choice([log(x), log(modulus(x))]) - log(x**2) / 2
        case.intended = None
    first = random.randint(-3, 2)
    case.features |= {"negative"} if first < 0 and subject.heights == (2, 1) else set()
    width = 4 if len(subject.symbols) == 1 else 2
    case.keys["ranges"] = {
        name: [first + 2 * k, first + 2 * k + width] for k, name in enumerate(subject.symbols)
    }
    if subject.geometry != "plane":
        case.keys["ranges"]["y"] = [4, 6]
    if len(subject.heights) == 2 and subject.geometry != "plane":
        case.keys["ranges"]["x"] = [1, 4]
    _finish(case, random, "plain")
    case.intended = False if case.intended is False else None
    return case


def _lattice_identity(random, draw=drawn_subject):
    """An asymptotic formula, claimed with no order."""
    case = _begun(draw(random, "correlator"), "identity")
    _restrict(case, random)
    case.intended = False
    return case


def _number(random, fixed=FIXED):
    sites, geometry, kind = random.choice(fixed)
    quantity = Term("s", lambda point: value(kind, sites, geometry))
    right, is_right = printed(random, quantity.at({}))
    keys = {kind: sites, "geometry": geometry}
    if random.random() < 0.3:
        scaled = random.choice(
            [2 * quantity, sqrt(quantity**2) * 7, quantity / one_site(1, _whole(geometry))]
        )
        keys = {"quantity": scaled.text, "define": {"s": f"{kind}({sites}; {geometry})"}}
        quantity, (right, is_right) = scaled, printed(random, scaled.at({}))
    elif random.random() < 0.2 and abs(quantity.at({})) > 1e-9:
        square, is_right = printed(random, quantity.at({}) ** 2)
        right = sqrt(square) * int(mp.sign(quantity.at({})))
    return Case(keys, quantity, right, intended=is_right, is_precise=is_right, features={"decimal", kind})


def _closed_form(random):
    """An identity in a narrow strip, where the lattice has digits alone."""
    left, right = random.choice(IDENTITIES)
    is_right = random.random() < 0.5
    if not is_right:
        right *= 1 + random.choice([1, -1]) / term(10) ** random.randint(2, 45)
    return Case({"quantity": left.text}, left, right, intended=is_right, features={"closed form"})


def _unknown_exponent(random, draw=drawn_subject):
    """A pure power, which is false if there is a logarithm or an angle; or the formula times a power."""
    subject = draw(random, "correlator")
    case, far = _begun(subject, "exponent"), dict(zip(subject.symbols, _VERY_FAR, strict=False))
    case.order = case.keys["order"] = subject.falls
    scaled = subject.formula * subject.length**subject.falls
    if random.random() < 0.6:
        scaled, case.intended = _named_unknown(case, "A", scaled.at(far)), None
    case.right = scaled / subject.length ** _named_unknown(case, "eta", subject.falls)
    return case


def _hollow(random, draw=drawn_subject):
    subject = draw(random, "correlator")
    case = _begun(subject, "hollow")
    case.order = case.keys["order"] = subject.falls - 1
    case.right = Term("A", lambda point: 0) / subject.length ** random.randint(0, case.order)
    case.keys["unknowns"], case.is_hollow = ["A"], True
    return case


def _two_distances(random):
    """Two quantities at different distances; `r` is that of the subject."""
    near, far = (f"correlator(1@0,0 1@{x},0)" for x in random.sample(["x", "2*x"], 2))
    x = symbol("x") * (2 if "2*x" in near else 1)
    factor = random.choice([1, term(16), term(1) / 16])
    left = Term(near, lambda point: value("correlator", f"1@0,0 1@{int(x.at(point))},0", "plane"))
    subject = Subject("correlator", (1, 1), (("0", "0"), ("x", "0")), "plane", ("x",), x, 4, 5, left)
    keys = {"correlator": near[11:-1], "define": {"t": far}, "order": 4}
    case = Case(keys, left, -factor * P[1] ** 2 / (2 * x.called("r") ** 4), [subject], order=4, intended=None)
    if random.random() < 0.3:
        case.keys = {"quantity": "s", "define": {"t": far, "s": near}, "order": 4}
    elif random.random() < 0.5:  # the other is used, and cancels
        case.right += Term("(t - t)", lambda point: 0)
    case.features = {"shorthand"}
    return case


_KINDS = {
    _asymptotic: 48,
    _conformal_identity: 20,
    _near_miss: 18,
    _over_ranges: 10,
    _number: 16,
    _lattice_identity: 3,
    _two_distances: 2,
    _closed_form: 2,
    _unknown_exponent: 3,
    _hollow: 1,
}
#: These kinds are also drawn in the geometries that the paper does not treat, with this as their source.
_IN_EVERY_GEOMETRY = {
    **dict.fromkeys(
        (_asymptotic, _conformal_identity, _lattice_identity, _unknown_exponent, _hollow), drawn_other_subject
    ),
    _number: OTHER_FIXED,
}
_OTHER_SHARE = 0.35
_VERY_FAR = [step * 10**90 for step in (11, 29, 19, 37)]
_WHOLE = ("plane", "triangular", "honeycomb")


def _whole(geometry):
    return geometry if geometry in _WHOLE else "plane"


def _wrap(case, random):
    """Put a function of the quantity on both sides; return the lowest and highest order that it holds to."""
    (subject,) = case.subjects
    s, formula, d = subject.quantity.called("s"), subject.formula, subject.length
    falls, reach = subject.falls, subject.reach
    far = dict(zip(subject.symbols, (10**8, 3 * 10**8), strict=False))
    side = int(mp.sign(formula.at(far))) if subject.has_one_sign else 0
    choices = [(s, formula, 0), (d**2 * s, d**2 * formula, -2), (3 * s / P[1], 3 * formula / P[1], 0)]
    if side:
        choices += [
            (modulus(s), side * formula, 0),
            (sqrt(s**2), side * formula, 0),
            (s * sign(s), modulus(formula), 0),
        ]
    case.left, case.right, shift = random.choice(choices)
    case.keys = {"quantity": case.left.text, "define": {"s": subject.quantity.text}}
    case.features |= {"definition", *["sign"] * (modulus(s).text == case.left.text)}
    return falls + shift, reach + shift


def _restrict(case, random):
    (subject,) = case.subjects
    choices = [
        ("none", None, 45),
        ("condition", drawn_condition(random, subject.symbols), 45),
        ("far", far := drawn_distance(random, subject), 90 if far else 0),
        ("arc", arc := drawn_arc(random, subject), 60 if arc else 0),
        ("own range", own_range(subject), 10),
        ("parity", drawn_parity(random, subject.symbols), _share_of_parities(subject)),
    ]
    ((feature, condition, _),) = random.choices(choices, [share for *_, share in choices])
    if condition is None or (condition.edges and subject.geometry == "strip-y"):  # that is the last row
        return
    if not has_a_direction(replace(case, condition=condition, features={feature})):
        return
    case.condition, case.keys["conditions"] = condition, [condition.text]
    case.features |= {feature, *(["signed"] if condition.signed or condition.edges else [])}
    case.features |= {"root condition"} if "sqrt" in condition.text else set()
    case.intended = None if condition.signed else True


def _share_of_parities(subject):
    """In percent. Each parity costs a strip all its values again."""
    return 30 if subject.geometry == "honeycomb" else 0 if len(subject.symbols) > 2 else 6


def _finish(case, random, how):
    """Disguise the formula, and perhaps spoil it in one way."""
    subject = case.subjects[0]
    # Most disguises are not real where a symbol is negative.
    if random.random() < (0.1 if case.condition and case.condition.signed else 0.35):
        case.right *= one_in_disguise(random, subject.symbols)
    if random.random() < 0.15:
        case.keys.setdefault("define", {})["f"] = case.right.text
        case.right = case.right.called("f")
    if how == "decimal":
        case.right *= _decimal(case, random)
        return
    if how == "unknown":
        case.right *= _unknown(case, random)
    flaw = random.choices(["none", "places", "stray", "scaled", "tiny"], [7, 5, 5, 1, 1])[0]
    if flaw == "places" and how == "plain" and "arc" in case.features and random.random() < 0.7:
        case.right *= one_for_a_sign(random)
        case.features.add("quadrants")
    elif flaw == "places" and how == "plain" and random.random() < _share_of_parities(subject) / 50:
        case.right *= one_for_a_parity(random, subject.symbols)
        case.intended = None
        case.features.add("parity")
    elif flaw == "places" and how == "plain":
        case.right *= one_in_places(random, subject.symbols)
        case.intended = None
        case.features.add("places")
    elif flaw == "stray":
        power = (subject.falls if case.order is None else case.order) + random.choice(
            [-2, -1, -0.5, 0, 0, 0.5, 1, 2]
        )
        case.right += stray_term(random, subject.length, power)
        if case.order is None or power <= case.order:
            case.intended = None if how == "unknown" or "ranges" in case.keys else False
    elif flaw == "scaled" and how == "plain":
        case.right *= random.choice([-1, 2, 3])
        case.intended = None if "ranges" in case.keys else False
    elif flaw == "tiny" and how == "plain" and "ranges" not in case.keys:
        digits = 6 if subject.is_extrapolated else random.randint(9, 40)
        case.right *= Term(f"(1 + 10^(-{digits}))", lambda point: 1)
        case.intended = case.is_precise = False
        case.features.add("tiny")


def _decimal(case, random, fewest=2):
    one, case.is_precise = one_as_printed(random, 6 if case.subjects[0].is_extrapolated else 14, fewest)
    case.intended = case.intended if case.is_precise else False
    case.features.add("decimal")
    return one


def _unknown(case, random):
    number = random.choice([1, 2, -3])
    return _named_unknown(case, "A", number) / number


def _named_unknown(case, name, number):
    case.unknowns[name] = number
    case.keys["unknowns"] = [*case.unknowns]
    case.features.add("unknown")
    return Term(name, lambda point: point.get(name, number))


def _end_in_remainder(case, random):
    """Replace the order by O(...), with or without the term that it must cover."""
    length = case.subjects[0].length
    power, case.logarithms = case.order + random.choice([1, 1, 1, 0.5]), random.choice([0, 0, 1])
    if power % 1:
        case.logarithms = 0
    if random.random() < 0.6:
        case.right += stray_term(random, length, case.order + random.choice([0.5, 1, 1, 1, 2]))
    size = 1 / length ** (term(int(2 * power)) / 2)
    case.keys["remainder"] = f" + O({(log(length) * size if case.logarithms else size).text})"
    del case.keys["order"]
    case.order, case.intended = power, None
    case.features.add("remainder")


def _correct(case, random):
    """Print a wrong term, and mend it: to nothing, to another wrong one, or to one beyond the order."""
    length, true = case.subjects[0].length, case.right
    case.misprint = true + 5 * stray_term(random, length, case.order - random.choice([0, 1]))
    shift = random.choice([None, None, 0, 1, 2])
    if shift is not None:
        case.right = true + stray_term(random, length, case.order + shift)
        case.intended = case.intended if shift else False
    case.hides_a_term = bool(shift)
    case.keys["correction"] = case.right.text
    case.features.add("correction")
