"""Write a 2D model for ModEM, as VTK, or as layers."""

from argparse import Namespace

import mtgis
from mtgis.cli import shared_options as shared
from mtgis.cli.command import ANY_FILE, SECTIONS, Command, Option, output
from mtgis.cli.reporting import Reporter

COMMAND = Command(
    "Import or export a 2D model", SECTIONS,
    "To import ModEM's result, give its data file too, and write a GeoPackage.",
    [
        shared.PROFILE_FILE,
        output("OUT", ".gpkg, .vtk, or .rho for ModEM's 2D format",
               "GeoPackage (*.gpkg);;ModEM 2D (*.rho);;VTK (*.vtk)"),
        Option("--data FILE", "Data file",
               "the data file of a ModEM model, which gives its place; or the stations for the "
               "mesh of a profile file", basic=True, files=ANY_FILE),
        Option("--frame DEG", "Strike of the data file (°)",
               "the true azimuth of that file's x axis, if it does not say so"),
        shared.MAP_CRS, shared.OVERRIDES,
    ],
    layers=["section_line"], subject="section",
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    from mtgis.survey.reading import positions_optional

    model = mtgis.read_profile(options.profile, dict(options.set))
    with positions_optional():
        data = options.data and mtgis.read_survey(options.data, frame=options.frame or ())
    reporter.wrote([mtgis.write_section(model, options.output, data, options.crs)])
