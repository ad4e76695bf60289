"""Interpolate a quantity of the stations to a GeoTIFF."""

from argparse import Namespace

import mtgis
from mtgis.cartography.catalog import LAYERS
from mtgis.cli import shared_options as shared
from mtgis.cli import values
from mtgis.cli.command import SURVEYS, Command, Option, output
from mtgis.cli.reporting import Reporter

COMMAND = Command(
    "Interpolate a quantity", SURVEYS,
    "The raster is blank away from the stations, and does not follow the sliders.",
    [
        shared.GEOPACKAGE,
        output("MAP.tif", "the raster; a QGIS style is written beside it", "GeoTIFF (*.tif)"),
        Option("--layer", "Layer", "the layer that has the quantity", basic=True, required=True,
               choices=[name for name in LAYERS if LAYERS[name].geometry]),
        Option("--column NAME", "Column", "any column of numbers, such as rho_mean or phi_min_deg",
               basic=True, required=True),
        Option("--period S", "Period (s)",
               "the nearest stored period is taken; default: the one that QGIS shows first",
               basic=True, type=float),
        Option("--depth M", "Depth (m)", "likewise, for the stars", basic=True, type=float),
        Option("--where COLUMN=VALUE", "COLUMN=VALUE, one a line",
               "choose among a station's rows; default: part=real, method=swift, state=e1 or "
               "mode=invariant", many=True, type=values.named("part=imag")),
        Option("--pixel M", "Pixel (m)", "the pixel's size; default: at most 1/8 of --blank",
               type=float),
        Option("--blank M", "Reach of the raster (m)",
               "the raster is blank beyond this distance from a station; default: twice the "
               "symbols' size", dest="blank_m", type=float),
    ],
    layers=["interpolated"],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    files = mtgis.write_quantity_map(
        options.geopackage,
        options.output,
        options.layer,
        options.column,
        period=options.period,
        depth=options.depth,
        where=dict(options.where),
        pixel_m=options.pixel,
        blank_m=options.blank_m,
    )
    reporter.result(f"Wrote {files[0]}", files=files)
