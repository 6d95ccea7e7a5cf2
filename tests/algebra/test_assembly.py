"""The direct constructors against SymPy's own, on seeded random parts."""

import random

import pytest
import sympy as sp

from barnes.algebra.assembly import applied, divide, hypergeometric, multiply, raised, substitute

a, b = sp.symbols("a b", positive=True)
c, x = sp.symbols("c x", real=True)
n, z = sp.Symbol("n", integer=True), sp.Symbol("z")
HALF = sp.S.Half
EXPONENTS = [*map(sp.S, (0, 1, -1, 2, -3)), HALF, -HALF, sp.Rational(2, 3), a, -a, a - 1, 1 - a, c / 2, a / b, n, 2 * n]
EXPONENTS += [z, sp.I * c, 1 / sp.log(a), sp.oo]
BASES = [*map(sp.S, (0, 1, -1, 2, 3, 6, -2)), HALF, sp.Rational(-2, 3), sp.pi, sp.E, sp.I, a, b, c, x, z, -a, 2 * a]
BASES += [
    a * b,
    a / b,
    c * x,
    a**2,
    c**2,
    sp.sqrt(a),
    1 / c,
    a + 1,
    1 - x,
    -a - 1,
    1 + sp.I,
    x + sp.I * a,
    sp.sqrt(2),
    n,
]
BASES += [sp.gamma(a), sp.exp(x), sp.exp(-x), sp.exp(z), sp.Abs(c), sp.sign(c), sp.log(a), sp.sin(x)]
BASES += [sp.sqrt(2), 2 * sp.pi]
FUNCTIONS = [sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.erf, sp.erfc, sp.log, sp.gamma]


def powers(generator, count):
    return [generator.choice(BASES) ** generator.choice(EXPONENTS[:-1]) for _ in range(count)]


@pytest.mark.parametrize("base", BASES, ids=str)
def test_a_power_is_sympys(base):
    for exponent in EXPONENTS[:-1] if base.has(sp.I, z) else EXPONENTS:
        assert raised(base, exponent) == base**exponent, exponent


@pytest.mark.parametrize("seed", range(6))
def test_a_product_is_sympys(seed):
    generator = random.Random(seed)
    for _ in range(250):
        factors = powers(generator, generator.randint(0, 5))
        assert multiply(*factors) == sp.Mul(*factors), factors


def test_a_quotient_is_sympys():
    generator = random.Random(0)
    for _ in range(300):
        above, below = (sp.Mul(*powers(generator, 2)) for _ in range(2))
        assert divide(above, below) == above * below**-1, (above, below)


def test_a_function_is_sympys():
    generator = random.Random(0)
    for _ in range(300):
        function, argument = generator.choice(FUNCTIONS), sp.Mul(*powers(generator, 2))
        for u in (argument, sp.pi * argument):
            assert applied(function, [u]) == function(u), (function, u)
        bessel, order = generator.choice([sp.besselj, sp.besselk]), generator.choice(EXPONENTS[:-1])
        assert applied(bessel, [order, argument]) == bessel(order, argument), (bessel, order, argument)


@pytest.mark.parametrize(("upper", "lower"), [([b, HALF, a + 1], [c, sp.S(2)]), ([a, b], [a]), ([], [n + 1])])
def test_a_hypergeometric_function_is_sympys(upper, lower):
    for argument in (-a / b, x * sp.exp_polar(sp.I * sp.pi)):
        assert hypergeometric(upper, lower, argument) == sp.hyper(upper, lower, argument)


@pytest.mark.parametrize("values", [{c: a, x: b}, {x: -a, z: sp.S.Zero}, {c: sp.I, z: 1 / x}, {a: b}])
def test_a_substitution_is_sympys(values):
    formulas = [
        sp.sqrt(c**2) * sp.Abs(x) * (a - b),
        x ** (c - 1) * sp.exp(-c * x**2) * sp.besselj(0, c * x) / (1 + x) ** a,
        sp.hyper([a, c], [b], z) + sp.Piecewise((x, x > 0), (sp.sin(c * x), True)),
    ]
    for formula in formulas:
        assert substitute(formula, values) == formula.xreplace(values)
