"""Map an observed and a modelled survey, and their misfit."""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

import mtgis
from mtgis.base.staging import check_writable
from mtgis.cartography.catalog import COMPARED, COMPARISON_LAYERS
from mtgis.cli import shared_options as shared
from mtgis.cli.command import ANY_FILE, MODELS, Command, Option, output, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.values import given
from mtgis.errors import counted, listed

COMMAND = Command(
    "Compare with a response", MODELS,
    "Modelled ellipses are outlines, arrows are hollow, and stars are dots at the rays' tips.",
    [
        *shared.survey("OBSERVED", "Observed survey"),
        Option("MODELLED", "Response", "a response, or any other survey",
               dest="modelled", files=ANY_FILE),
        output("OUT", ".gpkg, .shp or .geojson; or .csv for the table of misfit alone",
               f"{shared.LAYER_FILES};;The misfit alone (*.csv)"),
        shared.periods("the periods to compare, in s; default: the modelled ones"),
        Option("--layers A,B", "Layers, such as stars,induction_arrows",
               f"from {', '.join(COMPARED)}; default: all"),
        switch("--static-shift", "Allow for static shift",
               "scale each station's modelled Ex and Ey to the level of the observed curves",
               basic=True),
        Option("--error-floor X", "Least relative error",
               "the least error of Z, as a share of √|Zxy Zyx|; default: 0.05", type=float),
        shared.TIPPER_FLOOR,
        *shared.GLYPHS,
    ],
    layers=["stations", "soundings", *COMPARED, *COMPARISON_LAYERS],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    from mtgis.survey.reading import positions_optional

    choices = shared.map_options_of(options)
    chosen = given(options, "error_floor", "tipper_error_floor", "static_shift")
    weighing = mtgis.MisfitOptions(**chosen)
    with positions_optional():
        observed = shared.survey_of(options, reporter.progress, map_crs=options.crs)
    modelled = shared.response_of(options, reporter.progress)
    check_writable([Path(options.output)], observed.files | modelled.files)  # unpaired ones too
    comparison = mtgis.compare_surveys(observed, modelled, options.periods, weighing)
    files = mtgis.write_comparison(
        comparison, options.output, options.layers, choices, reporter.progress
    )
    worst = comparison.station_misfit.dropna(subset="rms").nlargest(3, "rms")
    lines = [
        f"Wrote {listed(files, 3)}: {counted(len(comparison.observed), 'station')} at "
        f"{counted(comparison.misfit['period_s'].nunique(), 'period')}",
        f"rms {comparison.rms:.2f}{', with static shift' * weighing.static_shift}; the largest: "
        + ", ".join(f"{name} {rms:.2f}" for name, rms in worst[["station", "rms"]].to_numpy()),
    ]
    stations = comparison.station_misfit.to_dict("records")
    reporter.result(
        "\n".join(lines), files=files, rms=comparison.rms, stations=stations, **asdict(weighing)
    )
