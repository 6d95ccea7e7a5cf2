"""Many-to-one matching of the rules, with one matcher for each function or pair, built on first use."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product
from types import UnionType
from typing import Any, Generic, TypeVar

import sympy as sp

from ..algebra.assembly import substitute
from ..algebra.facts import Facts
from ..algebra.linear import Linear
from ..algebra.rational import is_zero
from ..rules.catalog import all_rules, basic_rules, is_basic
from ..rules.declaration import ListSymbol, Purpose, Rule
from ..steps import Step
from .terms import heads, matchpy, pattern_factors, pattern_term, subject_term

R = TypeVar("R", bound=Rule, covariant=True)
K = TypeVar("K", bound=Rule)


@dataclass(frozen=True)
class Match(Generic[R]):
    """A rule with the values of its symbols."""

    rule: R
    values: Mapping[sp.Symbol, sp.Basic]

    def __call__(self, template: sp.Basic) -> Any:
        """A part of the rule, with the values put in."""
        return substitute(template, self.values)

    def applies(self, facts: Facts) -> bool:
        return self._holds(self.rule.when, facts)

    def _holds(self, condition: sp.Basic, facts: Facts) -> bool:
        if isinstance(condition, sp.And):
            return all(self._holds(part, facts) for part in condition.args)
        if isinstance(condition, sp.Contains):
            return bool(facts.decide(sp.Contains(self(condition.args[0]), condition.args[1], evaluate=False)))
        try:
            if isinstance(condition, sp.Gt | sp.Lt | sp.Ge | sp.Le):
                sides = [*map(self, condition.args)]
                if not any(side.has(sp.nan, sp.zoo, sp.oo, -sp.oo) for side in sides):
                    return bool(facts.decide(condition.func(*sides, evaluate=False)))
            return bool(facts.decide(self(condition)))
        except TypeError:  # an inequality between numbers that are not real
            return False

    def step(self, text: str, formula: sp.Basic | None = None) -> Step:
        return Step(self.rule.name, text, formula, self.rule.reference)


def matches(kind: type[K] | UnionType, *factors: sp.Expr, purpose: Purpose | None = None) -> list[Match[K]]:
    """The rules of a kind whose pattern is this factor or this pair in either order. `when` is not yet tested."""
    found: list[Match[K]] = []
    for ordered in dict.fromkeys([factors, factors[::-1]]):
        key = heads(ordered)
        for number in _numbers(key, kind, purpose):  # type: ignore[arg-type]
            found += _solved(ordered, number)
    return sorted(found, key=lambda match: (len(match.values), match.rule.name))


def build_matchers() -> None:
    """Do now what the first match of each function would do."""
    for key in _rules_by_heads(False):
        for _, slots in _matcher(key)[1]:
            _plan(tuple(slots))


@cache
def _numbers(key: tuple[str, ...], kind: type | UnionType, purpose: Purpose | None) -> list[int]:
    """The places of the wanted rules among those with these heads."""
    rules = _rules_by_heads(is_basic(key)).get(key, ())
    return [i for i, r in enumerate(rules) if isinstance(r, kind) and purpose in (None, getattr(r, "purpose", None))]


@lru_cache(maxsize=4096)
def _substitutions(factors: tuple[sp.Expr, ...]) -> list[tuple[int, Mapping[str, Any]]]:
    return list(_matcher(heads(factors))[0].match(subject_term(factors)))


@lru_cache(maxsize=16384)
def _solved(factors: tuple[sp.Expr, ...], number: int) -> list[Match[Any]]:
    rule, slots = _matcher(heads(factors))[1][number]
    solutions = (_solve(slots, substitution) for i, substitution in _substitutions(factors) if i == number)
    return [Match(rule, values) for values in solutions if values is not None]


@cache
def _rules_by_heads(basic: bool) -> dict[tuple[str, ...], list[Rule]]:
    groups: dict[tuple[str, ...], list[Rule]] = {}
    for rule in basic_rules() if basic else all_rules():
        if rule.matched:
            groups.setdefault(heads(pattern_factors(rule.pattern)), []).append(rule)
    return groups


@cache
def _matcher(key: tuple[str, ...]) -> tuple[Any, list[tuple[Rule, list[sp.Expr]]]]:
    """The matcher for the patterns with these heads. Adding a pattern takes time in proportion to those it joins."""
    matcher = matchpy.ManyToOneMatcher()
    compiled: list[tuple[Rule, list[sp.Expr]]] = []
    for rule in _rules_by_heads(is_basic(key))[key]:
        pattern, slots = pattern_term(rule.pattern)
        matcher.add(pattern, len(compiled))
        compiled.append((rule, slots))
    return matcher, compiled


def _solve(slots: list[sp.Expr], substitution: Mapping[str, Any]) -> dict[sp.Symbol, sp.Basic] | None:
    """The values of the pattern's symbols that make each slot equal to what it matched."""
    values: dict[sp.Symbol, sp.Basic] = {}
    for i, symbol in _plan(tuple(slots)):
        term = substitution[f"slot{i}"]
        if isinstance(symbol, ListSymbol):
            values[symbol] = sp.Tuple(*(item.source for item in term))
        elif not isinstance(source := getattr(term, "source", None), sp.Expr):
            return None
        elif symbol is None:
            if not _equal(substitute(slots[i], values), source):
                return None
        elif (value := _invert(slots[i], symbol, source, values)) is None:
            return None
        else:
            values[symbol] = value
    return values


def _equal(left: sp.Expr, right: sp.Expr) -> bool:
    return bool(left == right or is_zero(left - right))


def _invert(slot: sp.Expr, symbol: sp.Symbol, source: sp.Expr, values: Mapping[sp.Symbol, sp.Basic]) -> sp.Expr | None:
    """The value of the symbol at which the slot equals the source."""
    if slot == symbol:
        return source
    if (line := _line(slot, symbol)) is not None:
        slope, rest = line
        moved = source - rest.xreplace(values) if rest else source
        return moved if slope == 1 else moved * (1 / slope)
    # A nested slot such as sqrt(1+z) - 1: read the symbol off a term of the same shape, then test the whole.
    for part, term in product(_nested_terms(slot, symbol), sp.Add.make_args(source)):
        term = term.as_coeff_Mul()[1]
        if term.func == part.func and term.args[1:] == part.args[1:]:
            value = _invert(part.args[0], symbol, term.args[0], values)
            if value is not None and _equal(_filled(slot, {**values, symbol: value}), source):
                return value
    return None


def _filled(slot: sp.Expr, values: Mapping[sp.Symbol, sp.Basic]) -> sp.Expr:
    """The slot with the values put in. Abs is left as it is, for SymPy would change the sign inside it."""
    if isinstance(slot, sp.Abs):
        return sp.Abs(slot.args[0].xreplace(values), evaluate=False)
    return slot.xreplace(values)


@cache
def _line(slot: sp.Expr, symbol: sp.Symbol) -> tuple[sp.Expr, sp.Expr] | None:
    """(slope, rest) with slot = slope*symbol + rest, if the slot is of that form."""
    form = Linear.of(slot)
    return (sp.Rational(form[symbol]), form.without(symbol).expr) if form.is_linear_in(symbol) else None


@cache
def _nested_terms(slot: sp.Expr, symbol: sp.Symbol) -> list[sp.Expr]:
    """The functions and powers among the terms of a slot that hold the symbol in their first argument."""
    return [term for term in Linear.of(slot).terms if (term.is_Function or term.is_Pow) and term.args[0].has(symbol)]


@cache
def _plan(slots: tuple[sp.Expr, ...]) -> list[tuple[int, sp.Symbol | None]]:
    """Rows (slot number, the symbol that it determines), in a workable order; no symbol where a slot is a test."""
    known: set[sp.Symbol] = set()
    waiting, plan = dict(enumerate(slots)), []
    while waiting:
        rows = sorted(_solvable(waiting, known), key=lambda row: row[:2])
        if not rows:
            raise ValueError(f"the arguments {list(waiting.values())} of a pattern do not determine their symbols")
        _, i, symbol = rows[0]
        plan.append((i, symbol))
        known |= waiting.pop(i).free_symbols
    return plan


def _solvable(waiting: Mapping[int, sp.Expr], known: set[sp.Symbol]) -> Iterator[tuple[int, int, sp.Symbol | None]]:
    """Rows (rank, slot number, symbol). Bare symbols rank first and nested slots last."""
    for i, slot in waiting.items():
        new = slot.free_symbols - known
        if not new:
            yield 1, i, None
        elif len(new) == 1:
            (symbol,) = new
            if _line(slot, symbol) is not None:
                yield (0 if slot.is_Symbol else 1), i, symbol
            elif _nested_terms(slot, symbol):
                yield 2, i, symbol
