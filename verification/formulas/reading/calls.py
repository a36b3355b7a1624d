"""Calls whose arguments mean different things in different programs: `log(a, b)`, `atan(a, b)`."""

from collections.abc import Iterator

from verification.formulas.reading.factors import ambiguous, caution
from verification.formulas.reading.source import MisreadError, Token
from verification.formulas.reading.syntax import Call, Node
from verification.formulas.reading.vocabulary import OTHER_BASE, Vocabulary


def read_call(name: Token, typed: str, arguments: tuple[Node, ...], vocabulary: Vocabulary) -> Call:
    if len(arguments) == 2 and name.text not in vocabulary.functions:
        if name.text == "log":
            raise MisreadError(f"log takes 1 argument, as {OTHER_BASE}", name.start)
        if name.text == "atan":
            y_first, x_first = (Call(name.start, "atan2", pair) for pair in (arguments, arguments[::-1]))
            return x_first if typed == "ArcTan" else ambiguous(name.start, y_first, x_first)
    return Call(name.start, name.text, arguments)


def cautions_on_base(name: Token, typed: str, bracket: list[Token], following: Token) -> Iterator[str]:
    """Warn that `log[2](4)` is read as a product, although Maple means a logarithm to the base 2.

    Mathematica's `Log[2] (x + 1)`, with its capital and its space, is a product, and gets no warning.
    """
    if name.text != "log" or bracket[0].text != "[" or following.text not in ("(", "[", r"\left("):
        return
    if bracket[-1].end == following.start or (typed == "log" and len(bracket) == 3):
        yield caution(f"the product {typed}(b)*(x)", "the logarithm to the base b, log(x)/log(b),")
