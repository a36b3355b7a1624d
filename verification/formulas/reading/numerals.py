"""What the digits of a number say, and their standard spelling: `0.0736`, `0.0736...`, `0.0736 ± 0.0002`."""

from dataclasses import dataclass
from decimal import Decimal

import sympy


@dataclass(frozen=True)
class Numeral:
    """The digits of an unsigned number, such as `1.5e-3`, and how far they may be trusted."""

    digits: str
    error_digits: str | None = None
    is_truncated: bool = False

    @classmethod
    def of(cls, spelled: str) -> "Numeral":
        digits, _, error = spelled.partition(" ± ")
        return cls(digits.replace("...", ""), error or None, "..." in digits)

    def __str__(self) -> str:
        if self.error_digits is not None:
            return f"{self.digits} ± {self.error_digits}"
        mantissa, letter, exponent = self.digits.lower().partition("e")
        return f"{mantissa}...{letter}{exponent}" if self.is_truncated else self.digits

    @property
    def value(self) -> Decimal:
        return Decimal(self.digits)

    @property
    def error(self) -> Decimal | None:
        return None if self.error_digits is None else Decimal(self.error_digits)

    @property
    def last_place(self) -> int:
        """The power of ten that the last digit counts."""
        return int(self.value.as_tuple().exponent)

    @property
    def is_plain(self) -> bool:
        return self.error_digits is None and not self.is_truncated


def rational(number: Decimal) -> sympy.Rational:
    return sympy.Rational(*number.as_integer_ratio())
