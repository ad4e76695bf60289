"""Invert the stations along a line for a smooth resistivity section."""

from argparse import Namespace

import mtgis
from mtgis.cartography.captions import section_caption
from mtgis.cartography.catalog import SECTION_FILES
from mtgis.cli import shared_options as shared
from mtgis.cli import values
from mtgis.cli.command import ANY_FILE, SECTIONS, Command, Option, output, section, switch
from mtgis.cli.reporting import Reporter
from mtgis.errors import counted

_CHOICES = (
    Option("--line FILE", "Line",
           "a vector file, or 'LINESTRING (lon lat, lon lat)'; default: fitted to the stations",
           basic=True, kind="line"),
    shared.WIDTH,
    Option("--strike DEG", "Strike (° from true north)",
           "the direction of TE's electric field; default: from phase tensors and arrows",
           basic=True, type=float, dest="strike_deg"),
    switch("--static-shift", "Allow for static shift",
           "give each station's TE and TM a free factor", basic=True),
    Option("--fix-shift A,B", "Stations without static shift",
           "with --static-shift: the stations that get no factor",
           type=values.words, dest="fixed_shifts"),
    Option("--error-floor X", "Least relative error",
           "the least error of an impedance, as a share of its size; default: 0.05",
           basic=True, type=float),
    shared.TIPPER_FLOOR,
    Option("--modes A,B", "Modes", "from te, tm and tipper; default: all", type=values.words),
    shared.periods("the periods in s; default: up to four in a decade"),
    Option("--start FILE", "Start and prior",
           "a 3D model file, a profile file, a section, or a 2D model of ModEM with its mesh; "
           "default: a half-space", files=ANY_FILE),
    Option("--elevation RASTER", "Raster of elevations",
           "the ground; default: from the stations' elevations", files=ANY_FILE),
    *section(
        "solving",
        Option("--target-rms X", "Target rms", "the misfit at which it ends; default: 1",
               type=float),
        Option("--iterations N", "Most steps", "the most steps; default: 40", type=int),
        Option("--workers N", "Processes", "default: one for each core", type=int),
    ),
)  # fmt: skip
COMMAND = Command(
    "Invert a profile", SECTIONS,
    "The log says what was chosen and left out. Cancel keeps the best model so far, and the same "
    "run again goes on from there.",
    [
        output("OUT.gpkg", "the section and its misfit; the response, VTK and ModEM's files go "
               "beside it", "GeoPackage (*.gpkg)"),
        *_CHOICES, shared.MAP_CRS, *shared.survey(),
    ],
    layers=["section_line", "station_misfit", "misfit"], subject="section",
    companions=SECTION_FILES, ends_early=True,
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> int:
    from mtgis.survey.reading import positions_optional

    choices = mtgis.ProfileOptions(**values.given(options, *(each.dest for each in _CHOICES)))
    with positions_optional():
        survey = shared.survey_of(options, reporter.progress, map_crs=options.crs)

    def watch(best: "mtgis.ProfileInversion") -> None:
        reporter.news(section=best.entry())

    result, files = mtgis.run_profile_inversion(
        survey,
        options.output,
        choices,
        reporter.progress,
        crs=options.crs,
        watch=watch if reporter.as_json else None,
    )
    strike, steps = result.section.strike_deg, len(result.history) - 1
    reporter.result(
        f"Wrote {files[0]}, and beside it {', '.join(path.name for path in files[1:])}\n"
        f"{section_caption(strike, result.rms, result.status)}, after {counted(steps, 'step')}",
        files=files,
        rms=result.rms,
        status=result.status,
        strike_deg=strike % 180,
        iterations=steps,
        stations=result.station_misfit.to_dict("records"),
    )
    return 130 if result.status == "stopped" else 0
