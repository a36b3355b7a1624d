r"""The names that a formula may use, under all their spellings: `y1`, `y_1`, `y_{1}`, `y₁`."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial, reduce
from typing import Any

import sympy

from verification.formulas.gamma import Gamma

CONSTANTS = {name: getattr(sympy, name) for name in ("pi", "EulerGamma", "Catalan", "I", "E")}


def _leg(side: sympy.Expr) -> sympy.Expr:
    """Return √(1 − side²), with which asin and acos are written as atan2. It is real where they are."""
    return sympy.sqrt(1 - side**2)


def _asinh(x: sympy.Expr, evaluate: bool) -> sympy.Expr:
    return sympy.log(x + sympy.sqrt(x**2 + 1), evaluate=evaluate)


def _acosh(x: sympy.Expr, evaluate: bool) -> sympy.Expr:
    return sympy.log(x + sympy.sqrt(x - 1) * sympy.sqrt(x + 1), evaluate=evaluate)


def _atanh(x: sympy.Expr, evaluate: bool) -> sympy.Expr:
    return (sympy.log(1 + x, evaluate=evaluate) - sympy.log(1 - x, evaluate=evaluate)) / 2


def _extreme(sign: int, *values: sympy.Expr, evaluate: bool) -> sympy.Expr:
    """Return max (sign 1) or min (sign -1) as (a + b ± |a − b|)/2, so that the judge sees both branches."""
    return reduce(lambda a, b: (a + b + sign * sympy.Abs(a - b, evaluate=(a - b).is_Rational)) / 2, values)


# name -> (sympy function, number of arguments, or None for two or more).
# `sqrt` is a power and `O` is no function of its argument.
FUNCTIONS: dict[str, tuple[Callable[..., sympy.Expr], int | None]] = {
    "log": (sympy.log, 1),
    "exp": (sympy.exp, 1),
    "cos": (sympy.cos, 1),
    "sin": (sympy.sin, 1),
    "tan": (sympy.tan, 1),
    "cot": (lambda x, evaluate: sympy.cos(x, evaluate=evaluate) / sympy.sin(x, evaluate=evaluate), 1),
    "sec": (lambda x, evaluate: 1 / sympy.cos(x, evaluate=evaluate), 1),
    "csc": (lambda x, evaluate: 1 / sympy.sin(x, evaluate=evaluate), 1),
    "cosh": (sympy.cosh, 1),
    "sinh": (sympy.sinh, 1),
    "tanh": (sympy.tanh, 1),
    "coth": (lambda x, evaluate: sympy.cosh(x, evaluate=evaluate) / sympy.sinh(x, evaluate=evaluate), 1),
    "sech": (lambda x, evaluate: 1 / sympy.cosh(x, evaluate=evaluate), 1),
    "csch": (lambda x, evaluate: 1 / sympy.sinh(x, evaluate=evaluate), 1),
    "asin": (lambda x, evaluate: sympy.atan2(x, _leg(x), evaluate=False), 1),
    "acos": (lambda x, evaluate: sympy.atan2(_leg(x), x, evaluate=False), 1),
    "atan": (sympy.atan, 1),
    "atan2": (sympy.atan2, 2),
    "asinh": (_asinh, 1),
    "acosh": (_acosh, 1),
    "atanh": (_atanh, 1),
    "Gamma": (lambda x, evaluate: Gamma(x), 1),
    "min": (partial(_extreme, -1), None),
    "max": (partial(_extreme, 1), None),
    "mod": (lambda n, _, evaluate: (1 - sympy.S.NegativeOne**n) / 2, 2),
    "abs": (sympy.Abs, 1),
    "sign": (sympy.sign, 1),
    "conjugate": (sympy.conjugate, 1),
    "re": (sympy.re, 1),
    "im": (sympy.im, 1),
    "arg": (sympy.arg, 1),
    "sqrt": (sympy.sqrt, 1),
    "O": (sympy.Order, 1),
}

#: They grow as if their arguments stood in an exponent.
EXPONENTIALS = ("exp", "cosh", "sinh", "tanh", "coth", "sech", "csch", "Gamma")
_INVERTED = ("sin", "cos", "tan", "sinh", "cosh", "tanh")

_SYNONYMS = {
    **{name.capitalize(): name for name in FUNCTIONS},
    **{"Pi": "pi", "gamma": "EulerGamma", "gammaE": "EulerGamma", "i": "I", "e": "E", "ln": "log"},
    **{arc: f"a{name}" for name in _INVERTED for arc in (f"arc{name}", f"Arc{name.title()}")},
    **{area + name: f"a{name}" for name in ("sinh", "cosh", "tanh") for area in ("ar", "Ar", "arg", "Arc")},
    **{"catalan": "Catalan", "GAMMA": "Gamma"},
    **{"arctan2": "atan2", "sgn": "sign", "signum": "sign", "conj": "conjugate"},
}
# These letters are the constants whatever names the caller has.
_ALWAYS_CONSTANTS = {"ⅇ": "E", "ⅈ": "I", r"\mathrm{i}": "I", "ℽ": "EulerGamma"}
OTHER_BASE = "logarithms are natural: for another base b write log(x)/log(b)"
_ADVICE = {
    r"(?:log|Log|ln)\d+": f"{OTHER_BASE}, and for the logarithm of a number, log(2)",
    r"(?:log|Log)[a-z]|lg": OTHER_BASE,
    "o": "a remainder is written with a capital, O(r^-6), and names the first degree that is left out",
    "e|E": "alone, the base of logarithms is written exp(1); a number such as 1.5e-3 has no space",
    "sim|propto": "a formula states an equality: for a free factor, give an unknown",
    "SeriesData": "paste Normal[...] of the series, and give its order",
    "Around": "write a measurement as 0.1739 ± 0.0002",
    "P[5-9]": "the heights end at 4 on the square lattice, and at 6 on the triangular one",
}
_VARIANTS = {"varphi": "phi", "vartheta": "theta", "varrho": "rho", "varepsilon": "epsilon", "ell": "l"}
_VARIANTS |= {"lamda": "lambda"}
_PRIMES = re.compile(r"['’′]|\^\\prime|\^\{\\prime\}")


@lru_cache(maxsize=4096)
def spelling(text: str) -> str:
    r"""Reduce a name to its letters and digits.

    >>> [spelling(name) for name in (r"\P_1^{\rm op}", "G_{0,0}", "γ₀", r"C_{\varphi\phi}")]
    ['P1op', 'G00', 'gamma0', 'Cphiphi']
    """
    text = re.sub(r"\\(?:math[a-z]+|text[a-z]*|operatorname|rm|cal|it|bf)(?![A-Za-z])", " ", text)
    text = re.sub(r"[Ͱ-Ͽ]", lambda letter: f" {_greek(letter[0])} ", unicodedata.normalize("NFKC", text))
    # G_{1,12} and G_{11,2} must stay apart.
    kept = "," if re.search(r"\d\d\s*,|,\s*\d\d", text) else ""
    pieces = re.findall(rf"[^\W\d_]+|[-+*'\d{kept}]", _PRIMES.sub("'", text))
    return "".join(_VARIANTS.get(piece, piece) for piece in pieces).replace("'", "prime")


def _greek(letter: str) -> str:
    words = unicodedata.name(letter, "unknown").split()
    return words[-1].capitalize() if "CAPITAL" in words else words[-1].lower()


def _is_a_slip(typed: str, name: str) -> bool:
    """Tell whether `typed` may be a misspelt `name`: the same initial, and one letter off (two if long)."""
    shared = sum(block.size for block in difflib.SequenceMatcher(None, typed, name).get_matching_blocks())
    return typed[:1] == name[:1] and max(len(typed), len(name)) - shared <= (2 if len(name) > 7 else 1)


@dataclass
class Vocabulary:
    """The caller's names and functions, which take precedence over the built-in ones."""

    names: Mapping[str, Any]
    functions: Mapping[str, Callable[..., Any]]
    _by_spelling: dict[str, list[str]] = field(init=False, default_factory=dict)

    def __post_init__(self) -> None:
        for name in {**self.names, **self.functions}:
            self._by_spelling.setdefault(spelling(name), []).append(name)

    def find(self, text: str, accent: str = "") -> str | None:
        """Return the name that `text` spells. With an accent, z_1 may be zbar1, z1bar or barz1."""
        if not accent and (text in self.names or text in self.functions):
            return text
        if text in _ALWAYS_CONSTANTS:
            return None if accent or _ALWAYS_CONSTANTS[text] in self.names else _ALWAYS_CONSTANTS[text]
        plain = spelling(text)
        stem = spelling(re.split(r"[_^\d'’′]", unicodedata.normalize("NFKC", text))[0])
        for key in (stem + accent + plain[len(stem) :], plain + accent, accent + plain):
            found = self._by_spelling.get(key) or self._by_spelling.get(key.replace("prime", "p"), [])
            if found:
                return found[0] if len(found) == 1 else None
        built_in = _SYNONYMS.get(plain, plain)
        if accent or built_in in self._by_spelling:
            return None
        return built_in if built_in in CONSTANTS or built_in in FUNCTIONS else None

    def is_function(self, name: str) -> bool:
        return name in self.functions or (name in FUNCTIONS and name not in self.names)

    def value(self, name: str) -> sympy.Expr:
        return sympy.sympify(self.names[name], strict=True) if name in self.names else CONSTANTS[name]

    def unknown(self, text: str) -> str:
        """Say that `text` is unknown, and what may have been meant."""
        plain = spelling(text)
        if len(rivals := self._by_spelling.get(plain, [])) > 1:
            return f"'{text}' is ambiguous: it may be {' or '.join(rivals)}"
        for pattern, advice in _ADVICE.items():
            if re.fullmatch(pattern, plain):
                return f"unknown name '{text}': {advice}"
        known = [*self.names, *self.functions, "pi", "gamma", "EulerGamma", "Catalan", *FUNCTIONS]
        lowered = {spelling(name).lower(): name for name in reversed(known)}
        slips = [name for name in lowered if _is_a_slip(plain.lower(), name)]
        nearest = difflib.get_close_matches(plain.lower(), slips, n=1, cutoff=0.6)
        hint = f": did you mean '{lowered[nearest[0]]}'?" if nearest else "."
        listed = ", ".join([*list(self.names)[:30], "pi", "gamma"])
        return f"unknown name '{text[:60]}'{hint} The names here are {listed}"
