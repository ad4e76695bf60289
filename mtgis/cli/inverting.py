"""The options and the result that ``model fit`` and ``model invert`` share."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import ANY_FILE, Option, section, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.values import given
from mtgis.errors import counted

MODEL_OR_GRID = Option("MODEL", "Model file or grid file",
                       "a model file, or a ModEM, Mackie or WinGLink grid",
                       dest="model", files=ANY_FILE)  # fmt: skip
WORKERS = (
    Option("--workers N", "Processes",
           "local processes; default: one for each core, as far as the memory allows", type=int),
    Option("--scheduler ADDRESS", "Address of a Dask scheduler",
           "solve on a Dask cluster, such as tcp://localhost:8786"),
)  # fmt: skip
DATA = (
    *shared.responding()[1:],
    switch("--static-shift", "Allow for static shift",
           "give each station's Ex and Ey a free factor", basic=True),
    Option("--error-floor X", "Least relative error",
           "the least error of Z, as a share of √|Zxy Zyx|; default: the model file's, else 0.05, "
           "or 0.01 for ModEM data", basic=True, type=float),
    Option("--tipper-error-floor X", "Least error of a tipper",
           "the least error of a tipper; default: likewise, with 0.03", type=float),
)  # fmt: skip
STEPS = section(
    "solving",
    Option("--target-rms X", "Target rms", "the misfit that is good enough; default: 1.05",
           type=float),
    Option("--iterations N", "Most steps", "the most steps; default: 100", type=int),
    *WORKERS,
)  # fmt: skip


def chosen(options: Namespace) -> "tuple[dict[str, Any], mtgis.SolverOptions]":
    """Return the arguments of `InversionOptions` that were given, and the solver's options."""
    names = "static_shift", "error_floor", "tipper_error_floor", "target_rms", "iterations"
    return given(options, *names), mtgis.SolverOptions(**given(options, "workers", "scheduler"))


def report(
    reporter: Reporter,
    result: "mtgis.ModelInversion",
    files: Sequence[Path],
    lines: Sequence[str] = (),
    **details: Any,
) -> int:
    """Report a result, and return the exit status."""
    steps = len(result.history) - 1
    beside = ", ".join(path.name for path in files[1:] if path.suffix not in (".qml", ".json"))
    summary = f"rms {result.rms:.2f} from {result.history[0]:.2f}, {result.status} "
    summary += f"after {counted(steps, 'step')}"
    reporter.result(
        "\n".join([f"Wrote {files[0]}, and beside it {beside}", *lines, summary]),
        files=files,
        rms=result.rms,
        status=result.status,
        iterations=steps,
        history=result.history.tolist(),
        stations=result.comparison.station_misfit.to_dict("records"),
        **details,
    )
    return 130 if result.status == "stopped" else 0
