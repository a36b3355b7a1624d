"""The written form of an exact constant."""

from functools import lru_cache

import sympy

from lcft.functions.calculus import irreducible_factors
from lcft.functions.conversion import CONSTANTS, from_sympy, polynomial_to_sympy
from lcft.functions.rational import ONE, Function

_ROOT = sympy.sqrt(3)


@lru_cache(maxsize=1024)
def tidy(constant: sympy.Expr) -> sympy.Expr:
    """A polynomial in γ, logarithms and symbols, with factored coefficients in π and the first taken out.

    >>> tidy(1 + 3 / sympy.pi**2 + 2 * sympy.sqrt(3) / sympy.pi)
    (sqrt(3) + pi)**2/pi**2
    """
    logarithms = sorted(constant.atoms(sympy.log), key=lambda log: (log.is_number, str(log)))
    plain = constant.xreplace(dict.fromkeys(logarithms, sympy.Dummy()))
    symbols = sorted(plain.free_symbols & constant.free_symbols, key=str)
    # The names sort as the generators do, and before pi.
    named = {f"g{k:04}": atom for k, atom in enumerate((*logarithms, sympy.EulerGamma, *symbols))}
    # Where √3 occurs, the coefficients factor over the rationals in π/√3.
    unit = _ROOT if plain.has(_ROOT) else sympy.S.One
    renamed = {atom: sympy.Symbol(name) for name, atom in named.items()} | {sympy.pi: unit * sympy.pi}
    terms = from_sympy(constant.xreplace(renamed)).collect(named)
    leading = next(iter(terms.values()), ONE)
    known = CONSTANTS | named | {"pi": sympy.pi / unit}

    def factors(f: Function) -> list[sympy.Expr]:
        content, irreducible = irreducible_factors(f)
        written = []
        for p, n in ((content, 1), *irreducible):
            scale = unit ** int(p.numerator.total_degree())
            terms = sympy.Add.make_args(polynomial_to_sympy(p.numerator, known))
            size, rest = sympy.Add(*(scale * term for term in terms)).primitive()
            written += [(size / scale) ** n, rest**n]
        return written

    monomials = (sympy.Mul(*factors(monomial * c / leading)) for monomial, c in terms.items())
    return sympy.Mul(*factors(leading), sympy.Add(*monomials))
