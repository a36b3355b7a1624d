"""How operators, brackets and layout are spelled in plain text, Unicode, LaTeX and Mathematica."""

import re

from verification.formulas.reading.source import Token

_END = r"(?![A-Za-z])"
_LENGTH = r"\s*-?[\d.]+\s*(?:cm|mm|pt|em|ex|in|mu)\s*"
LAYOUT = (
    rf"[\s\u200b\u2060-\u2062\ufeff&~$]|\\\\(?:\[{_LENGTH}\])?|\\[,;:!\s()\[\]]|\{{\}}|\\(?:left|right)\."
    rf"|\\[hv]space\*?\{{{_LENGTH}\}}|\\(?:label|tag)\{{[^{{}}]*\}}|\\noalign\{{\s*\\[a-z]+skip\s*\}}"
    r"|\\(?:begin|end)\{(?:split|aligned|align|equation|eqnarray|multline|gather)\*?\}"
    rf"|\\(?:q?quad|nonumber|notag|(?:display|text|script)style|small|[bB]igg?[lrm]?|left|right){_END}"
    rf"|\\(?:displaybreak(?:\[\d\])?|allowbreak|mathstrut){_END}"
    r"|\\(?:text|mbox|hbox)(?=\{[{$\\])"
)
DOTS = rf"\.\.\.|[…⋯]|\\[lc]?dots[bc]?{_END}"
EQUALS = rf"==?|[≈≃≅≡]|\\(?:egal|simeq|approx|cong|equiv){_END}"
PLUS_MINUS = rf"±|\\pm{_END}|\{{\\pm\}}|\+/[-−]"
_MOD_2 = r"(?:mod\s|\\[bp]?mod|%)\s*(?:2|\{2\})(?![\w.])"
PARITY = r"(?:is\s+)?(?P<word>even|odd)\b"
_TERMINALS = {
    "OPEN_BAR": rf"\\(?:left|[bB]igg?l)\s*(?:\||\\l?vert{_END})|\\lvert{_END}",
    "CLOSE_BAR": rf"\\(?:right|[bB]igg?r)\s*(?:\||\\r?vert{_END})|\\rvert{_END}",
    "SIZED_OPEN": r"\\(?:left|[bB]igg?l?)\s*(?:[(\[]|\\\{)",
    "SIZED_CLOSE": r"\\(?:right|[bB]igg?r?)\s*(?:[)\]]|\\\})",
    "MOD": rf"\(\s*{_MOD_2}\s*\)|{_MOD_2}",
    "LAYOUT": LAYOUT,
    "BAR": rf"[|∣]|\\vert{_END}",
    "DOTS": DOTS,
    "NUMBER": r"\.?[0-9]",  # its start: `numerals` reads on
    "PLUS_MINUS": rf"{PLUS_MINUS}|∓|\\mp{_END}",
    "SUPERSCRIPT": "[⁻⁺]?[⁰¹²³⁴-⁹]+",
    "VULGAR": "[¼-¾⅐-⅞]",
    "SIGN": rf"[-+−–‐‑]|\{{[-+−]\}}|\\plus{_END}",
    "POWER": r"\^|\*\*",
    "TIMES": rf"[*×·⋅∗]|\\(?:times|cdot){_END}",
    "DIVIDE": rf"[/÷⁄∕]|\\div{_END}",
    "COMPARE": rf"[<>!]=|[<>≤≥≠⩽⩾]|\\(?:[lg]eq?(?:slant)?|neq?|[lg]t){_END}",
    "EQUALS": EQUALS,
    "AND": rf"and\b|∧|\\(?:land|wedge){_END}|\\(?:text|mbox)\{{\s*and\s*\}}",
    "COMMA": "[,;]",
    "STOP": r"\.",
    "FRACTION": rf"\\[tdc]?frac{_END}",
    "OVER": rf"\\over{_END}",
    "ROOT": rf"\\sqrt{_END}",
    "RADICAL": "√",
    "CONJUGATE": r"\\(?:overline|bar)(?=\s*\{(?!\s*\\?[A-Za-z]+\s*\}))",
    "OPEN": rf"[(\[]|\\\{{|\{{(?!\s*\\(?:rm|cal|it|math[a-z]+)\s+[A-Za-z][A-Za-z0-9]*\s*\}})|\\lbrace{_END}",
    "CLOSE": rf"[)\]}}]|\\\}}|\\rbrace{_END}",
}
TERMINAL = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _TERMINALS.items()))


def sign_of(sign: Token) -> int:
    return 1 if sign.text in ("+", "{+}", r"\plus") else -1
