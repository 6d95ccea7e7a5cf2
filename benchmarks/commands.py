"""The sections that time whole commands."""

import json
import sys
import tempfile
from argparse import Namespace
from pathlib import Path
from statistics import median
from typing import Any

from audit import listing
from page import Figures, Plot, table
from processes import Cost, cost_of

_HERE = Path(__file__).parent
_BARNES = Path(sys.executable).with_name("barnes")
_STARTS = {
    'python -c "import sympy"': (sys.executable, "-c", "import sympy"),
    'barnes integrate "exp(-x^2)" --over x 0 oo': (_BARNES, "integrate", "exp(-x^2)", "--over", "x", "0", "oo"),
}
_REPEATS = 7
_SIZES = (30, 300, 3000)


def startup(options: Namespace) -> Figures:
    """The first round fills the caches of the disk and of Python's compiler, and does not count."""
    rounds = [[_run(*command) for command in _STARTS.values()] for _ in range(1 + max(1, _REPEATS // options.every))]
    costs = list(zip(*rounds[1:], strict=True))
    times = [median(cost.seconds for cost in own) for own in costs]
    rows = [
        (f"`{name}`", seconds, seconds / times[0], max(cost.megabytes for cost in own))
        for name, seconds, own in zip(_STARTS, times, costs, strict=True)
    ]
    return Figures(table(["Command", "Median wall time, s", "Ratio", "Peak, MB"], rows))


def audit(options: Namespace) -> Figures:
    tables = sorted((_HERE.parent / "table" / "data").glob("*.toml"))[:: options.every]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "report.json")
        cost = _run(_BARNES, "audit", *tables, "--no-journal", "--jobs", options.jobs, "--json", path)
        entries = json.loads(path.read_text())["entries"]
    count, held = len(entries), [entry["evidence"] for entry in entries if entry["verdict"] == "holds"]
    heading = ["Entries", "Hold", "Of those, derived", "Wall time, s", "An entry, s", "Processor time an entry, s"]
    row = count, len(held), held.count("derived"), cost.seconds, cost.seconds / count, cost.processor_seconds / count
    return Figures(table([*heading, "Largest process, MB"], [(*row, cost.megabytes)]))


def table_size(options: Namespace) -> Figures:
    sizes = [max(1, size // options.every) for size in _SIZES]
    script = _run(sys.executable, _HERE / "audit.py", "--json", "--jobs", options.jobs, "--sizes", *sizes)
    runs = json.loads(script.output)
    names = {"audit": "Wall time, s", "again, from the journal": "Second run, wall time, s"}
    curves = {curve: [(n, run[name]) for n, run in zip(sizes, runs, strict=True)] for curve, name in names.items()}
    return Figures(listing(sizes, runs), [Plot("entries", "seconds", curves, logarithmic=True)])


def wz(_: Namespace) -> Figures:
    return _script("wz.py")


def expansions(_: Namespace) -> Figures:
    return _script("expansions.py")


def deadlines(_: Namespace) -> Figures:
    return _script("deadlines.py")


def _script(name: str) -> Figures:
    """Such a script prints its own table, and ends with status 1 if it missed a target."""
    cost = cost_of(sys.executable, _HERE / name)
    if not (output := cost.output.rstrip()):
        raise ChildProcessError(f"{name} printed nothing, and ended with status {cost.status}")
    text = output if output.startswith("|") else f"```text\n{output}\n```"
    return Figures(text + (f"\n\nThe script ended with status {cost.status}." if cost.status else ""))


def _run(*command: Any) -> Cost:
    cost = cost_of(*command)
    if cost.status:
        raise ChildProcessError(f"{' '.join(map(str, command))} ended with status {cost.status}\n{cost.output}")
    return cost
