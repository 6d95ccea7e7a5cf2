"""`barnes fuzz`."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from .output import finish
from .signals import signals_for_workers

if TYPE_CHECKING:
    from ..fuzz import Outcome

_INTERRUPTED = 130


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


def fuzz(
    seed: Annotated[int, _option("--seed", "N", "Chooses the examples.")] = 0,
    examples: Annotated[int, _option("--examples", "N", "How many different integrals to try.")] = 100,
    target: Annotated[str, _option("--target", "NAME", "barnes, sympy or module:function.")] = "barnes",
    properties: Annotated[list[str] | None, _option("--property", "NAME", "Test only this; may be repeated.")] = None,
    families: Annotated[list[str] | None, _option("--family", "NAME", "Draw only from this; may be repeated.")] = None,
    timeout: Annotated[float, _option("--timeout", "SECONDS", "Time for one integration.")] = 5,
    jobs: Annotated[int, _option("--jobs", "N", "Worker processes.")] = 1,
    shrink: Annotated[int, _option("--shrink", "N", "Smaller examples to try for each failure.")] = 40,
    output: Annotated[Path, _option("--output", "FILE", "The table of failures, if any.")] = Path("fuzz-failures.toml"),
    verbose: Annotated[bool, typer.Option("--verbose", help="Print each example with its outcome.")] = False,
) -> None:
    """Test an integrator on random integrals, and write its failures as a table for `barnes audit`."""
    if output.is_dir() or not os.access(output if output.exists() else output.parent, os.W_OK):
        raise InputError(f"cannot write to {output}")
    from ..fuzz import PROPERTIES, run

    if ":" in target:
        sys.path.append(os.getcwd())  # the user's own module is most likely here
    try:
        with signals_for_workers():
            report = run(
                examples,
                seed=seed,
                target=target,
                properties=properties or PROPERTIES,
                families=families or (),
                timeout=timeout,
                jobs=jobs,
                shrink=shrink,
                progress=_show if verbose else None,
            )
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        raise typer.Exit(_INTERRUPTED) from None
    print(*report.failures, report.summary(), sep="\n")
    if report.failures:
        try:
            output.write_text(report.table(), encoding="utf-8")
        except OSError as error:
            raise InputError(f"cannot write to {output}: {error.strerror}") from None
        print(f"the failures are in {output}")
    finish(not report.failures)


def _show(outcome: "Outcome") -> None:
    print(f"{outcome.status:11} {outcome.seconds:5.2f} s  {outcome.example}", file=sys.stderr)
    if outcome.failure:
        print(f"  {outcome.failure}", file=sys.stderr)
