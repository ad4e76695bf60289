"""Compute a model's 3D response at a survey's stations."""

from argparse import Namespace
from typing import Any

import mtgis
from mtgis.cli import inverting, values
from mtgis.cli import shared_options as shared
from mtgis.cli.command import MODELS, Command, Option, section, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import aligned, response_line
from mtgis.cli.values import given

_SOLVING = section(
    "solving",
    *inverting.WORKERS,
    Option("--tolerance X", "Tolerance", "the residual at which a solve ends; default: 1e-5",
           type=float),
    Option("--iterations N", "Most iterations", "the most multigrid cycles; default: 100",
           dest="max_iterations", type=int),
    Option("--store DIR", "Folder that keeps the solves",
           "keep the solves here for good, so that other stations cost nothing; default: in "
           "OUT.dat.solves, until all are done", kind="folder"),
)  # fmt: skip
COMMAND = Command(
    "Compute a 3D response", MODELS,
    "Save the bodies first. The log says how long it will take, and a cancelled run resumes. Map "
    "the result with 'Compare with a response'.",
    [
        inverting.MODEL_OR_GRID,
        *shared.responding(), *shared.FILLING,
        Option("--series KEY=A,B", "Series KEY=A,B, one a line",
               "a response for each value, named OUT_A.dat, such as body.NAME.resistivity=1,3,10",
               many=True, type=values.series),
        Option("--second-grid N|FILE", "Second grid: a factor, or a file",
               "solve also with each cell split into N, or on another file's grid; write "
               "OUT_second_grid.dat, and list the largest differences"),
        switch("--estimate", "Only estimate time and memory",
               "only check the model, and say what time and memory it would take", basic=True),
        *_SOLVING,
        *shared.placing("CRS of a grid file's origin", "the CRS of --origin", basic=False),
    ],
    reads_bodies=True,
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    solver = mtgis.SolverOptions(**given(options, *(option.dest for option in _SOLVING)))
    second = options.second_grid or None
    plan = mtgis.plan_responses(
        options.model,
        stations=options.survey,
        overrides=dict(options.set),
        series=dict(options.series),
        second_grid=int(second) if second and second.isdecimal() else second,
        progress=reporter.progress,
        **given(options, "periods", "fill", "refine", "strict", "edits"),
        **shared.placing_of(options),
    )
    if options.estimate:
        cost = plan.cost(solver)
        reporter.result(str(cost), files=[], **cost._asdict())
        return
    files, responses, misfits, table = plan.write(options.output, solver, reporter.progress)
    lines = [
        response_line(path, response)
        + (f"; rms {rms:.2f} against their data" if rms is not None else "")
        for path, response, rms in zip(files, responses, misfits, strict=True)
    ]
    details: dict[str, Any] = {"rms": misfits, "periods_s": responses[0][0].periods.tolist()}
    if table is not None:
        details["grid_difference"] = table.to_dict("records")
        lines.append("The largest differences between the two grids:")
        lines += aligned(
            {
                ("period s", "g"): table["period_s"],
                ("Z, % of √|Zxy Zyx|", ".1f"): 100 * table["impedance"],
                ("at", ""): table["station"],
                ("tipper", ".3f"): table["tipper"],
            }
        )
    reporter.result("\n".join(lines), files=files, stations=len(plan.stations), **details)
