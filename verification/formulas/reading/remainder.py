"""The O(...) that may end a formula."""

from verification.formulas.reading.source import MisreadError
from verification.formulas.reading.syntax import Call, Node, Number, Power, Sum

_NO_POWER = "O(...) takes a power of a distance, as in O(r^-6)"


def split_remainder(whole: Node) -> tuple[Node, Node | None]:
    """Return the terms before a last O(...), and what stands inside it. O[1/r]^5 holds (1/r)^5."""
    terms = whole.terms if isinstance(whole, Sum) else ((1, whole),)
    last = terms[-1][1]
    call = last.base if isinstance(last, Power) else last
    if not (isinstance(call, Call) and call.function == "O"):
        return whole, None
    if len(call.arguments) > 1:
        raise MisreadError(_NO_POWER, call.position)
    (inside,) = call.arguments
    body = Sum(whole.position, terms[:-1] or ((1, Number(whole.position, "0")),))
    return body, Power(inside.position, inside, last.exponent) if isinstance(last, Power) else inside
