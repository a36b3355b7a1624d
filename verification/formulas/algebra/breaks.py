"""Where a formula changes its form: at the zeros of what stands in a modulus, a sign, an angle or a root."""

import sympy

_JUMPING = (sympy.sign, sympy.atan2, sympy.arg)


def jumps_in(expression: sympy.Basic) -> set[sympy.Expr]:
    """Return the functions in it that are not continuous."""
    return set(expression.atoms(*_JUMPING))


def breaks_in(expression: sympy.Basic) -> list[sympy.Expr]:
    """Return the real functions at whose zeros it may jump or bend.

    >>> x, y = sympy.symbols("x y")
    >>> breaks_in(abs(x - y) + sympy.sqrt((x - 2 * y) ** 2) + sympy.atan(x / (y - 3 * x)))
    [-3*x + y, x - 2*y, x - y]
    """
    inside = [part for one in expression.atoms(sympy.Abs, sympy.sign, sympy.atan2) for part in one.args]
    inside += [part for one in expression.atoms(sympy.arg) for part in _axes(one.args[0])]
    inside += [sympy.denom(sympy.together(*one.args)) for one in expression.atoms(sympy.atan)]
    # A root hides a modulus only where it is that of a power.
    roots = [sympy.factor(power.base) for power in expression.atoms(sympy.Pow) if not power.exp.is_Integer]
    inside += [part.base for root in roots for part in sympy.Mul.make_args(root) if part.is_Pow]
    # Under a root or an inverse function, a wave starts another branch with each quarter of its period.
    hiding = sympy.Tuple(*roots, *expression.atoms(sympy.atan, sympy.atan2))
    phases = {wave.args[0] for wave in hiding.atoms(sympy.sin, sympy.cos, sympy.tan)}
    inside += [wave(phase) for phase in phases for wave in (sympy.sin, sympy.cos)]
    return [one for one in sorted(set(inside), key=str) if one.free_symbols and not one.has(sympy.I)]


def _axes(point: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    flat = sympy.expand(point)
    return flat.coeff(sympy.I, 0), flat.coeff(sympy.I)
