"""A function with its bracket, where programs disagree about what the arguments mean."""

from verification.formulas.reading.factors import ambiguous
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


def refuse_base(name: Token, typed: str, bracket: list[Token], following: Token) -> None:
    """Refuse Maple's log[2](4). Mathematica's `Log[2] (x + 1)`, with its capital and space, is a product."""
    if name.text != "log" or bracket[0].text != "[" or following.text not in ("(", "[", r"\left("):
        return
    if bracket[-1].end == following.start or (typed == "log" and len(bracket) == 3):
        cause = f"ambiguous: {typed}[b](x) may have the base b. All {OTHER_BASE}; for a product, use *"
        raise MisreadError(cause, name.start)
