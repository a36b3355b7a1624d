"""The syntax tree of a formula, which is the same in every notation, and its printing as plain text."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Number:
    position: int
    digits: str  # in the standard spelling of a `Numeral`


@dataclass(frozen=True)
class Name:
    position: int
    name: str


@dataclass(frozen=True)
class Dots:
    """The `...` that stands for terms left out."""

    position: int


@dataclass(frozen=True)
class Sum:
    position: int
    terms: tuple[tuple[int, "Node"], ...]  # (+1 or -1, term)


@dataclass(frozen=True)
class Product:
    position: int
    factors: tuple[tuple[int, "Node"], ...]  # (+1 to multiply or -1 to divide, factor)


@dataclass(frozen=True)
class Power:
    position: int
    base: "Node"
    exponent: "Node"


@dataclass(frozen=True)
class Call:
    position: int
    function: str
    arguments: tuple["Node", ...]


Node = Number | Name | Dots | Sum | Product | Power | Call


def product(*factors: Node) -> Node:
    if len(factors) == 1:
        return factors[0]
    return Product(factors[0].position, tuple((1, factor) for factor in factors))


def quotient(numerator: Node, denominator: Node) -> Node:
    return Product(numerator.position, ((1, numerator), (-1, denominator)))


def is_measurement(node: Node) -> bool:
    return isinstance(node, Number) and "±" in node.digits


def is_power_of_ten(node: Node) -> bool:
    return isinstance(node, Power) and show(node.base) == "10"


def show(node: Node) -> str:
    """Print with every operator and bracket explicit, so that the text has one reading."""
    match node:
        case Number():
            return node.digits
        case Name():
            return node.name
        case Dots():
            return "..."
        case Call():
            return f"{node.function}({', '.join(map(show, node.arguments))})"
        case Power():
            inner = (Sum, Product, Power)
            return f"{_bracketed(node.base, inner)}^{_bracketed(node.exponent, inner)}"
        case Product():
            text = "".join(
                ("*" if power > 0 else "/") + _bracketed(factor, (Sum, Product))
                for power, factor in node.factors
            )
            return text[1:]
        case Sum():
            text = "".join(
                (" + " if sign > 0 else " - ") + _bracketed(term, (Sum,)) for sign, term in node.terms
            )
            return ("" if node.terms[0][0] > 0 else "-") + text[3:]


def _bracketed(node: Node, kinds: tuple[type, ...]) -> str:
    return f"({show(node)})" if isinstance(node, kinds) or is_measurement(node) else show(node)
