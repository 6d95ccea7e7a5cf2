"""The classical polynomials at the degrees and parameters at which SymPy's own simplifications are wrong.

SymPy writes P_nu(-x) as (-1)**nu P_nu(x) whatever nu is, and likewise the other polynomials that have a parity. So the
readers leave such a function as it stands, and once the integers are known it gets a name that SymPy leaves alone.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import sympy as sp

from .special import legenp, pcfd


def _gauss(a: sp.Expr, b: sp.Expr, c: sp.Expr, z: sp.Expr) -> sp.Expr:
    return sp.hyper([a, b], [c], (1 - z) / 2)


_HALF = sp.S.Half
# DLMF §15.9 and §12.7.
_GENERAL: dict[type, Callable[..., sp.Expr]] = {
    sp.legendre: lambda nu, z: legenp(nu, 0, z),
    sp.chebyshevt: lambda nu, z: _gauss(-nu, nu, _HALF, z),
    sp.chebyshevu: lambda nu, z: (nu + 1) * _gauss(-nu, nu + 2, 3 * _HALF, z),
    sp.gegenbauer: lambda nu, a, z: sp.rf(2 * a, nu) / sp.gamma(nu + 1) * _gauss(-nu, nu + 2 * a, a + _HALF, z),
    sp.jacobi: lambda nu, a, b, z: sp.rf(a + 1, nu) / sp.gamma(nu + 1) * _gauss(-nu, nu + a + b + 1, a + 1, z),
    sp.hermite: lambda nu, z: 2 ** (nu / 2) * sp.exp(z**2 / 2) * pcfd(nu, sp.sqrt(2) * z),
    sp.hermite_prob: lambda nu, z: sp.exp(z**2 / 4) * pcfd(nu, z),
}


def as_written(kind: Any, degree: sp.Expr, *rest: sp.Expr) -> sp.Expr:
    """The polynomial, without the use of a parity that it may not have."""
    if kind is sp.assoc_legendre and rest[0] == 0:
        kind, rest = sp.legendre, rest[1:]
    if kind is sp.gegenbauer and rest[0] == -1:  # SymPy says 0, but the generating function is 1 - 2 z t + t**2
        return sp.Add(*(c * sp.KroneckerDelta(degree, k) for k, c in enumerate((1, -2 * rest[1], 1))))
    if kind is sp.jacobi and degree.is_Integer and degree >= 0 and _is_degenerate(kind, rest):
        return _jacobi(int(degree), *rest)
    if kind is sp.jacobi and rest[0] == rest[1] and _is_degenerate(kind, rest):  # SymPy's form for it is 0/0
        raise ValueError(f"with both parameters equal to {rest[0]} the degree must be a number")
    is_kept = kind in _GENERAL and _would_be_turned(degree, rest[-1])
    return kind(degree, *rest, evaluate=False) if is_kept else kind(degree, *rest)


def at_any_degree(expr: sp.Expr, integers: Collection[sp.Basic]) -> sp.Expr:
    """With general functions for the polynomials that were left as written, unless `integers` make the degree whole."""
    found = expr.atoms(*_GENERAL)
    whole = {n: sp.Dummy(integer=True) for n in integers} if found else {}
    turned = (p for p in found if _would_be_turned(p.args[0].xreplace(whole), p.args[-1]))
    return expr.xreplace({p: _GENERAL[p.func](*p.args) for p in turned})


def _is_degenerate(kind: type, parameters: Sequence[sp.Expr]) -> bool:
    """Whether these parameters put a gamma function of the usual formulas at a pole for some of the low degrees.

    Those formulas then fail for these degrees, and so do SymPy's values at 0, 1 and -1.
    """
    if kind is sp.jacobi:
        poles = [parameters[0] + 1, parameters[1] + 1, parameters[0] + parameters[1] + 2]
    else:
        poles = [2 * parameters[0]] if kind is sp.gegenbauer else [parameters[0] + 1] * (kind is sp.assoc_laguerre)
    return any(pole.is_integer and pole.is_nonpositive for pole in poles)


def degenerate_parts(expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr] | None = None) -> list[sp.Expr]:
    """The polynomials in it that are degenerate, or become so at these values of the parameters."""
    found = expr.atoms(sp.jacobi, sp.gegenbauer, sp.assoc_laguerre)
    return [p for p in found if _is_degenerate(p.func, [a.xreplace(values or {}) for a in p.args[1:-1]])]


def _jacobi(n: int, a: sp.Expr, b: sp.Expr, z: sp.Expr) -> sp.Expr:
    """DLMF 18.5.7, which holds for all parameters."""
    weights = (math.comb(n, k) * sp.rf(n + a + b + 1, k) * sp.rf(a + k + 1, n - k) for k in range(n + 1))
    terms = (weight * ((z - 1) / 2) ** k for k, weight in enumerate(weights))
    return sp.expand(sp.Add(*terms) / math.factorial(n))


def _would_be_turned(degree: sp.Expr, z: sp.Expr) -> bool:
    return bool(z.could_extract_minus_sign() and not degree.is_Number and not degree.is_integer)
