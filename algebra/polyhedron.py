"""Systems of linear inequalities, solved by Fourier-Motzkin elimination."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp

from .interval import Bound, Interval
from .linear import Linear, is_whole


@dataclass(frozen=True)
class Inequality:
    """form > 0, or form >= 0 if it is not strict."""

    form: Linear
    strict: bool = True

    @property
    def is_false(self) -> bool:
        return self.form.is_constant and (self.form.constant < 0 or (self.strict and self.form.constant == 0))

    def tightened(self) -> "Inequality":
        """The sharpest equivalent when all atoms are integers: 2n > 1 becomes n >= 1."""
        terms = self.form.terms
        if not terms or not all(map(is_whole, terms)):
            return self
        scale = Fraction(
            math.lcm(*(c.denominator for c in terms.values())), math.gcd(*(c.numerator for c in terms.values()))
        )
        form = self.form * scale
        constant = math.ceil(form.constant) - 1 if self.strict else math.floor(form.constant)
        return Inequality(Linear(form.terms, constant), strict=False)


def eliminate(system: Iterable[Inequality], atoms: Collection[sp.Expr]) -> list[Inequality]:
    """The conditions on the other atoms under which the system has a solution in these."""
    system = list(system)
    columns = _atoms(system)
    rows = _projected([_row(i, columns) for i in system], [k for k, atom in enumerate(columns) if atom in atoms])
    return [
        Inequality(Linear(dict(zip(columns, map(Fraction, slopes), strict=True)), constant), strict)
        for slopes, constant, strict in rows
    ]


def feasible(system: Sequence[Inequality]) -> bool:
    columns = _atoms(system)
    return not _projected([_row(i, columns) for i in system], range(len(columns)))


def span(form: Linear, system: Sequence[Inequality]) -> Interval | None:
    """The values that a form takes on the solutions of the system; None if there are no solutions."""
    columns = _atoms([Inequality(form), *system])
    rows = [((*slopes, 0), constant, strict) for slopes, constant, strict in (_row(i, columns) for i in system)]
    # A last column holds the value, between two inequalities that say value = form.
    slopes, constant, _ = _row(Inequality(form), columns)
    scale = form.denominator
    rows += [((*(side * c for c in slopes), -side * scale), side * constant, False) for side in (-1, 1)]
    lower, upper = Interval().lower, Interval().upper
    for slopes, constant, strict in _projected(rows, range(len(columns))):
        if not slopes[-1]:
            return None
        # Of parallel rows only the sharpest is left.
        end = Bound(Fraction(-constant, slopes[-1]), strict)
        lower, upper = (end, upper) if slopes[-1] > 0 else (lower, end)
    return None if (interval := Interval(lower, upper)).is_empty else interval


def interior_point(system: Sequence[Inequality], atoms: Sequence[sp.Expr]) -> dict[sp.Expr, Fraction] | None:
    """A solution of a system in these atoms alone, with each coordinate in the middle of its range."""
    point: dict[sp.Expr, Fraction] = {}
    for i, atom in enumerate(atoms):
        interval = _range_of(atom, eliminate(system, atoms[i + 1 :]))
        if interval is None:
            return None
        point[atom] = interval.middle()
        fixed = {atom: Linear(None, point[atom])}
        system = [Inequality(row.form.substitute(fixed), row.strict) for row in system]
    return point


def _range_of(atom: sp.Expr, rows: Sequence[Inequality]) -> Interval | None:
    interval = Interval()
    for row in rows:
        if row.is_false:
            return None
        if slope := row.form[atom]:
            bound = Bound(-row.form.constant / slope, row.strict)
            interval &= Interval(lower=bound) if slope > 0 else Interval(upper=bound)
    return None if interval.is_empty else interval


def _atoms(system: Iterable[Inequality]) -> list[sp.Expr]:
    return list(dict.fromkeys(atom for row in system for atom in row.form.terms))


# The elimination itself runs on integers: a row (slopes, constant, strict) says slopes . atoms + constant > 0.
_Row = tuple[tuple[int, ...], int, bool]


def _row(inequality: Inequality, columns: Sequence[sp.Expr]) -> _Row:
    form = inequality.form
    entries = [form.terms.get(atom, 0).as_integer_ratio() for atom in columns] + [form.constant.as_integer_ratio()]
    scale = math.lcm(*[q for _, q in entries])
    *slopes, constant = [p * (scale // q) for p, q in entries]
    return tuple(slopes), constant, inequality.strict


def _projected(rows: list[_Row], columns: Iterable[int]) -> list[_Row]:
    rows, left = _pruned(rows), list(columns)
    while left and rows and any(rows[0][0]):
        k = min(left, key=lambda k: _growth(rows, k)) if len(rows) > 6 else left[0]
        left.remove(k)
        lower = [row for row in rows if row[0][k] > 0]
        upper = [row for row in rows if row[0][k] < 0]
        rows = [row for row in rows if not row[0][k]]
        if lower and upper:
            rows = _pruned(rows + [_combined(a, b, k) for a in lower for b in upper])
    return rows


def _combined(a: _Row, b: _Row, k: int) -> _Row:
    p, q = -b[0][k], a[0][k]
    return tuple(p * u + q * v for u, v in zip(a[0], b[0], strict=True)), p * a[1] + q * b[1], a[2] or b[2]


def _growth(rows: Sequence[_Row], k: int) -> int:
    signs = [row[0][k] > 0 for row in rows if row[0][k]]
    return sum(signs) * (len(signs) - sum(signs)) - len(signs)


def _pruned(rows: Iterable[_Row]) -> list[_Row]:
    """Keep the sharpest of parallel rows. If a constant row is false, keep only that."""
    sharpest: dict[tuple[int, ...], tuple[int, _Row]] = {}
    for row in rows:
        slopes, constant, strict = row
        size = math.gcd(*slopes)
        if size == 0:
            if constant < 0 or (strict and constant == 0):
                return [row]
            continue
        direction = slopes if size == 1 else tuple(slope // size for slope in slopes)
        known = sharpest.get(direction)
        if known is None or (constant * known[0], not strict) < (known[1][1] * size, not known[1][2]):
            sharpest[direction] = size, row
    return [row for _, row in sharpest.values()]
