import pytest
import sympy as sp

from barnes.algebra.linear import Linear
from barnes.algebra.renaming import weakened

a, b, c = sp.symbols("a b c", positive=True)
NAMES = {a: sp.Symbol("a"), c: sp.Symbol("c", real=True)}


@pytest.mark.parametrize(
    "expr",
    [
        3 * a * b / c - sp.sqrt(a + c) / 2 + 1,
        sp.exp(-a * b) * sp.besselk(c - a, b) / sp.gamma(a + b + c) ** 2,
        sp.hyper([a, c], [b + 1], -c / a) * sp.meijerg([[a], []], [[b, c], []], a * c),
        sp.Piecewise((a * c, sp.And(a < b, c > 1)), (sp.Max(a, c), True)),
    ],
)
def test_renaming_gives_what_sympy_would_build(expr):
    assert weakened(expr, NAMES) == expr.xreplace(NAMES)


def test_linear_forms_are_written_as_sympy_would():
    expr = 2 * c - b / 3 + a + NAMES[a] - sp.Rational(5, 2)
    assert (Linear.of(expr) * 2).expr == 2 * expr
