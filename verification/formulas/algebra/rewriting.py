"""Functions that have no generators of their own, in terms of those that do."""

from collections.abc import Collection

import sympy

_WAVES = (sympy.cos, sympy.sin, sympy.tan)


def rewritten(expression: sympy.Expr, symbols: Collection[sympy.Symbol]) -> sympy.Expr | None:
    """Return the same value in a form that is easier to normalise, or None if there is none."""
    if isinstance(expression, sympy.cosh | sympy.sinh | sympy.tanh):
        up, down = (sympy.exp(sign * expression.args[0], evaluate=False) for sign in (1, -1))
        forms = {
            sympy.cosh: (up + down) / 2,
            sympy.sinh: (up - down) / 2,
            sympy.tanh: (up - down) / (up + down),
        }
        return forms[expression.func]
    if isinstance(expression, sympy.log) and _is_real_product_of_waves(expression.args[0], symbols):
        return _by_factors(expression.args[0])
    return None


def _is_real_product_of_waves(product: sympy.Expr, symbols: Collection[sympy.Symbol]) -> bool:
    if not (product.is_Mul or product.is_Pow) or product.has(sympy.I, sympy.log, sympy.sign):
        return False
    is_whole = all(
        p.exp.is_Integer or (p.base.is_positive and p.exp.is_Rational) for p in product.atoms(sympy.Pow)
    )
    is_whole = is_whole and (product.is_Mul or product.exp.is_Integer)
    return is_whole and product.has(*_WAVES) and product.free_symbols <= set(symbols)


def _by_factors(product: sympy.Expr) -> sympy.Expr:
    """Once sin² is 1 - cos², a product no longer shows its factors. So its logarithm is split first."""
    powers = [
        (f.base, f.exp) if f.is_Pow and f.exp.is_Integer else (f, 1) for f in sympy.Mul.make_args(product)
    ]
    sizes = (n * sympy.log(sympy.Abs(base, evaluate=False), evaluate=False) for base, n in powers)
    sign = sympy.Mul(*(sympy.sign(base, evaluate=False) for base, n in powers if n % 2))
    return sympy.Add(*sizes, sympy.log(sign, evaluate=False))
