"""The classical polynomials at a degree that need not be an integer.

SymPy writes P_nu(-x) as (-1)**nu P_nu(x) whatever nu is, and likewise the other polynomials that have a parity. So the
readers leave such a function as it stands, and once the integers are known it gets a name that SymPy leaves alone.
"""

from collections.abc import Callable, Collection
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
    is_kept = kind in _GENERAL and _would_be_turned(degree, rest[-1])
    return kind(degree, *rest, evaluate=False) if is_kept else kind(degree, *rest)


def at_any_degree(expr: sp.Expr, integers: Collection[sp.Basic]) -> sp.Expr:
    """With general functions for the polynomials that were left as written, unless `integers` make the degree whole."""
    found = expr.atoms(*_GENERAL)
    whole = {n: sp.Dummy(integer=True) for n in integers} if found else {}
    turned = (p for p in found if _would_be_turned(p.args[0].xreplace(whole), p.args[-1]))
    return expr.xreplace({p: _GENERAL[p.func](*p.args) for p in turned})


def _would_be_turned(degree: sp.Expr, z: sp.Expr) -> bool:
    return bool(z.could_extract_minus_sign() and not degree.is_Number and not degree.is_integer)
