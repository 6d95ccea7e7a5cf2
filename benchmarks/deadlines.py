"""How long each public function takes to return from hard input, with a timeout of 2 s.

Run: python benchmarks/deadlines.py. Each call runs in a thread of a fresh process that has imported only SymPy.
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import sympy as sp
from page import table
from processes import Report, forked

import barnes

TIMEOUT, TARGET, PATIENCE = 2, 3, 12
_X = sp.Symbol("x")
_HALF_LINE, _UNIT = ("x", 0, "oo"), ("x", 0, 1)
_TRIPLE = "Sum(binomial(n,k)*binomial(k,j)^3*binomial(j,i)^3*binomial(n+i,k), (i,0,j), (j,0,k), (k,0,n))"


def _entry(integrand: str, limits: tuple[Any, ...]) -> tuple[Any, ...]:
    return ([{"integrand": integrand, "limits": [limits], "claim": "1"}],)


CASES: dict[str, list[tuple[Any, ...]]] = {
    "integrate": [
        ("(1+x+x^2+a*x^3)^200/(1+b*x+x^5)^150", _HALF_LINE),
        ("besselj(a,x)*besselj(b,2*x)*besselk(c,3*x)*erf(x)*log(x)^3*sin(x)", _HALF_LINE),
        ("log(x)^200*log(1-x)^50/(1+x)", _UNIT),
        ("x^(10^6)*(1-x)^(10^6)", _UNIT),
        ("gamma(x+10^7)", _UNIT),
        ((3 + 7 * _X) ** -(10**9), (_X, 0, sp.oo)),
    ],
    "summation": [(_TRIPLE,), ("k^5000", ("k", 1, "n")), ("factorial(k)", ("k", 1, 10**6))],
    "expand": [
        ("gamma(eps)^9*gamma(N+3*eps)^5/gamma(N-7*eps)^4", "eps", 30),
        ("hyper([eps,1/2+eps,1-eps],[2+3*eps,3/2],1)", "eps", 20),
        ("gamma(eps-10^6)", "eps", 2),
    ],
    "solve_recurrence": [(["-(n+10^7)", "n+1"], "1", "n", {0: 1}), ([-1, 1], "1/n", "n", {10**8: 1})],
    "recurrence": [("Sum(binomial(1000*n,700*k), (k,0,n))", "n"), (_TRIPLE, "n")],
    "prove": [
        ("Integral(x^n*(1-x)^(300*n), (x,0,1))", "beta(n+1,300*n+1)", "n"),
        ("Sum(binomial(n,k)*k^300, (k,0,n))", "Sum(binomial(n,k)*(n-k)^300, (k,0,n))", "n"),
    ],
    "audit": [
        _entry("besselj(0,x)^5*sin(x^3)*log(x)", _HALF_LINE),
        _entry("sin(10^8*x)/(1+x^4)^(1/3)", ("x", 0, 10)),
        _entry("x^(10^6)*(1-x)^(10^6)", _UNIT),
    ],
}


def _timed(name: str, arguments: tuple[Any, ...], report: Report) -> None:
    report(None, PATIENCE)
    start = time.perf_counter()
    with ThreadPoolExecutor(1) as threads:
        threads.submit(lambda: getattr(barnes, name)(*arguments, timeout=TIMEOUT)).result()
    report(time.perf_counter() - start, 0)


def main() -> int:
    rows = []
    for name, cases in CASES.items():
        times = [seconds for _, seconds in forked([partial(_timed, name, case) for case in cases], 1)]
        late = sum(seconds is None or seconds > TARGET for seconds in times)
        longest = None if None in times else max(times)
        rows.append((f"`{name}`", len(cases), longest, longest and longest / TIMEOUT, late))
    print(table(["Function", "Inputs", "Longest, s", "Over the timeout", f"Later than {TARGET} s"], rows))
    return int(any(row[-1] for row in rows))


if __name__ == "__main__":
    sys.exit(main())
