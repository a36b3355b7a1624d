"""Systems of linear differential equations in one unknown: completion, consistency and dimension."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product

from lcft.errors import InconsistentError
from lcft.functions.calculus import derivative
from lcft.functions.combination import combine, gather
from lcft.functions.rational import ZERO, Function, Scalar, total

#: A partial derivative: the sorted names of its variables, with repeats.
Orders = tuple[str, ...]


@dataclass(frozen=True)
class Equation:
    """Σ coefficient · ∂^orders f + source = 0."""

    operator: dict[Orders, Function]
    source: Function = ZERO

    def __bool__(self) -> bool:
        return bool(self.operator or self.source)

    @property
    def leader(self) -> Orders:
        return max(self.operator, key=_ranking)

    def apply(self, f: Function) -> Function:
        """The operator on f, without the source."""
        return total(c * derivative(f, *orders) for orders, c in self.operator.items())

    def residual(self, f: Function) -> Function:
        return self.apply(f) + self.source

    def plus(self, factor: Scalar, other: "Equation") -> "Equation":
        return Equation(
            combine((1, self.operator), (factor, other.operator)), self.source + other.source * factor
        )

    def mapped(self, change: Callable[[Function], Function]) -> "Equation":
        return Equation(
            gather((orders, change(c)) for orders, c in self.operator.items()), change(self.source)
        )

    def monic(self) -> "Equation":
        if not self.operator:
            return self
        leading = self.operator[self.leader]
        return self.mapped(lambda c: c / leading)

    def differentiated(
        self, names: Iterable[str], arguments: dict[str, Function] | None = None
    ) -> "Equation":
        """The derivative in each of `names`. If given, f is a function of `arguments`: the chain rule."""
        equation = self
        for name in names:
            slopes = (
                {x: derivative(value, name) for x, value in arguments.items()}
                if arguments is not None
                else {name: 1}
            )
            raised = gather(
                (tuple(sorted((*orders, x))), c * slope)
                for orders, c in equation.operator.items()
                for x, slope in slopes.items()
            )
            inner = gather((orders, derivative(c, name)) for orders, c in equation.operator.items())
            equation = Equation(combine((1, inner), (1, raised)), derivative(equation.source, name))
        return equation


def _ranking(orders: Orders) -> tuple[int, Orders]:
    return len(orders), orders


def _excess(orders: Orders, other: Orders) -> list[str]:
    return list((Counter(orders) - Counter(other)).elements())


def _reduced(equation: Equation, basis: Sequence[Equation]) -> Equation:
    """Eliminate every derivative of a leader of the basis."""
    while reducible := [(o, b) for o in equation.operator for b in basis if not _excess(b.leader, o)]:
        orders, divisor = max(reducible, key=lambda pair: _ranking(pair[0]))
        multiple = divisor.differentiated(_excess(orders, divisor.leader))
        equation = equation.plus(-equation.operator[orders], multiple)
    return equation.monic()


def complete(equations: Iterable[Equation]) -> list[Equation]:
    """The equivalent system that holds all its integrability conditions: a reduced Gröbner basis.

    Raises InconsistentError if the equations imply that a non-zero function vanishes.
    """
    basis: list[Equation] = []
    pending = list(equations)
    while pending:
        equation = _reduced(pending.pop(0), basis)
        if equation.operator:
            pending += [b for b in basis if not _excess(equation.leader, b.leader)]
            basis = [b for b in basis if _excess(equation.leader, b.leader)]
            pending += [_cross_derivative(equation, b) for b in basis]
            basis.append(equation)
        elif equation.source:
            raise InconsistentError("the Ward identities and the degeneracy equations contradict each other")
    basis.sort(key=lambda b: _ranking(b.leader))
    return [_reduced(b, basis[:index]) for index, b in enumerate(basis)]


def _cross_derivative(first: Equation, second: Equation) -> Equation:
    raised = first.differentiated(_excess(second.leader, first.leader))
    return raised.plus(-1, second.differentiated(_excess(first.leader, second.leader)))


def dimension(basis: Sequence[Equation], variables: Sequence[str]) -> int | None:
    """The number of integration constants of a completed system; None if a whole function stays free."""
    bounds = [min((len(b.leader) for b in basis if set(b.leader) <= {x}), default=None) for x in variables]
    if None in bounds:
        return None
    derivatives = (
        tuple(x for x, power in zip(variables, powers, strict=True) for _ in range(power))
        for powers in product(*(range(bound or 0) for bound in bounds))
    )
    return sum(all(_excess(b.leader, orders) for b in basis) for orders in derivatives)
