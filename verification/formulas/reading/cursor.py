"""A place in a list of tokens, and the error for a token that cannot stand there."""

from typing import NoReturn

from verification.formulas.reading.source import MisreadError, Token

_STRAY_PLUS_MINUS = (
    "'±' may only join a number to its error, alone or in brackets, as in (0.5 ± 0.1)/r^2. "
    "If it stands for two formulas, check each sign on its own"
)
_HINTS = {
    "MOD": ": write mod(x, 2)",
    "COMMA": ": decimals take a point",
    "OVER": r": write {a \over b}",
}


class Cursor:
    def __init__(self, tokens: list[Token], text: str) -> None:
        end = len(text.rstrip())
        self.tokens = [*tokens, Token(end, end, "END", "")]
        self.text = text
        self.index = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self, *kinds: str) -> Token | None:
        """Step over the next token if it is of one of these kinds."""
        if (token := self.tokens[self.index]).kind not in kinds:
            return None
        self.index += 1
        return token

    def expect(self, *kinds: str, wanted: str = "a value") -> Token:
        return self.take(*kinds) or self.refuse(wanted)

    def typed(self, token: Token) -> str:
        return self.text[token.start : token.end]

    def closer_of(self, opener: int) -> int:
        depth = 0
        for index in range(opener, len(self.tokens)):
            depth += {"OPEN": 1, "OPEN_INDEX": 1, "CLOSE": -1}.get(self.tokens[index].kind, 0)
            if not depth:
                break
        return index

    def refuse(self, wanted: str = "a value") -> NoReturn:
        token = self.next
        if token.kind == "END":
            raise MisreadError(f"the text ends where {wanted} should follow", token.start)
        after_a_measurement = self.index > 0 and self.tokens[self.index - 1].kind == "MEASUREMENT"
        if token.kind in ("PLUS_MINUS", "MEASUREMENT") or after_a_measurement:
            raise MisreadError(_STRAY_PLUS_MINUS, token.start)
        raise MisreadError(f"unexpected '{self.typed(token)}'{_HINTS.get(token.kind, '')}", token.start)
