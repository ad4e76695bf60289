"""Invert a survey for a smooth 3D model, on a model's grid."""

from argparse import Namespace
from pathlib import Path

import mtgis
from mtgis.cli import inverting, values
from mtgis.cli import shared_options as shared
from mtgis.cli.command import MODELS, Command, Option, output, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.values import given

COMMAND = Command(
    "Invert in 3D", MODELS,
    "Save the bodies first. The log says how long a step takes. Cancel keeps the best model so "
    "far, and the same run again goes on from there.",
    [
        inverting.MODEL_OR_GRID,
        output("OUT.rho", "the grid, for ModEM; its slices, response and misfit go beside it",
               "ModEM model (*.rho)"),
        *inverting.DATA,
        Option("--hold A,B", "Bodies that stay as they are",
               "the bodies that stay as they are, like the air and the sea",
               basic=True, type=values.words),
        switch("--no-bodies", "Start from the background",
               "start from the background, with none but the held bodies", basic=True),
        *shared.FILLING,
        switch("--estimate", "Only estimate time and memory",
               "only check the model, and say what a step would take", basic=True),
        switch("--slices", "Slices of each step", "write each step's slices too, in OUT_steps"),
        *inverting.STEPS,
        *shared.placing("CRS of a grid file's origin", "the CRS of --origin", basic=False),
    ],
    layers=shared.SLICE_LAYERS, subject="model",
    companions=("{stem}.tif", "{stem}_conductance.tif", "{stem}_grid.gpkg", "{stem}_misfit.gpkg"),
    reads_bodies=True, ends_early=True,
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> int:
    from mtgis.inversion.volume.simulation import STEP_WORDS

    choices, solver = inverting.chosen(options)
    plan = mtgis.plan_inversion(
        options.model,
        choices,
        hold=options.hold or (),
        with_bodies=not options.no_bodies,
        stations=options.survey,
        overrides=dict(options.set),
        progress=reporter.progress,
        **given(options, "periods", "fill", "refine", "strict", "edits"),
        **shared.placing_of(options),
    )
    if options.estimate:
        cost = plan.cost(solver)
        reporter.result(STEP_WORDS.format(cost), files=[], **cost._asdict())
        return 0

    def watch(step: "mtgis.ModelInversion", file: Path) -> None:
        slices = file.with_suffix(".tif") if options.slices and step.model.placement else None
        reporter.news(history=step.history.tolist(), grid=file, slices=slices)

    written = plan.write(options.output, solver, reporter.progress, watch, options.slices)
    return inverting.report(reporter, *written)
