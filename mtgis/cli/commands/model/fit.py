"""Fit the depths, resistivities and outlines of drawn bodies to a survey."""

from argparse import Namespace
from typing import Any

import mtgis
from mtgis.cli import inverting, values
from mtgis.cli.command import MODELS, Command, Option, output, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import aligned
from mtgis.cli.values import given

COMMAND = Command(
    "Fit bodies to the data", MODELS,
    "Save the bodies first; they stay as they are. Cancel keeps the best model so far, and the "
    "same run again goes on from there.",
    [
        Option("MODEL.toml", "Model file", "a model file", dest="model", files="Model (*.toml)"),
        output("FITTED.toml", "a new model file; its bodies, table, response and misfit go beside "
               "it", "Model (*.toml)"),
        Option("--free A,B", "Free, where a body names nothing",
               "what may change in bodies whose column 'free' is empty: resistivity, top_m, "
               "bottom_m, dip_deg, position, width_m or all; and background",
               basic=True, type=values.words),
        *inverting.DATA,
        switch("--force", "Replace an earlier fit", "replace FITTED.toml and its bodies"),
        *inverting.STEPS,
    ],
    companions=("{stem}_bodies.gpkg", "{stem}_misfit.gpkg"), reads_bodies=True, ends_early=True,
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> int:
    choices, solver = inverting.chosen(options)

    def watch(history: Any) -> None:
        reporter.news(history=history.tolist())

    fit, files = mtgis.run_model_fit(
        options.model,
        options.output,
        choices,
        solver,
        reporter.progress,
        free=options.free or (),
        stations=options.survey,
        overrides=dict(options.set),
        replace=options.force,
        watch=watch,
        **given(options, "periods", "strict", "edits"),
    )
    table = fit.table
    columns = {(name, ""): table[name] for name in ("body", "parameter")}
    for name, digits in (("before", 4), ("after", 4), ("error", 2)):
        columns[name, "g"] = table[name].map(lambda value, n=digits: float(f"{value:.{n}g}"))
    columns |= {(name, ""): table[name].fillna("") for name in ("trades_with", "remark")}
    return inverting.report(reporter, fit, files, aligned(columns), table=table.to_dict("records"))
