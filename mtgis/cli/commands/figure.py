"""Draw a report map from a GeoPackage."""

from argparse import BooleanOptionalAction, Namespace
from pathlib import Path

import mtgis
from mtgis.base.staging import check_writable
from mtgis.cli import shared_options as shared
from mtgis.cli import values
from mtgis.cli.command import SURVEYS, Command, Option, output, switch
from mtgis.cli.reporting import Reporter
from mtgis.errors import UsageError

COMMAND = Command(
    "Draw a report map", SURVEYS,
    "The figure has a panel for each period or depth, with key, coordinates and scale bar.",
    [
        shared.GEOPACKAGE,
        output("MAP", "the figure: .png, .pdf or .svg", shared.FIGURES),
        Option("--period S,S", "Periods (s), such as 1,10",
               "a panel for the stored period nearest to each; default: a well-covered one",
               basic=True, type=values.numbers, action="extend"),
        Option("--depth M,M", "Depths (m), such as 1000,5000",
               "a panel for each, with the nearest stars and a model's slice",
               basic=True, type=values.depths, action="extend"),
        Option("--layers A,B", "Layers, such as stars,induction_arrows",
               "sp stands for self-potential; default: ellipses and arrows, or stars for a depth",
               basic=True),
        Option("--basemap FILE", "Base maps",
               "a raster or vector map in any CRS, or a model's slices; the lowest first",
               basic=True, kind="files", many=True),
        Option("--colour-by FIELD", "Field that colours the base maps",
               "colour the areas of vector base maps by this field", basic=True),
        Option("--basemap-opacity X", "Opacity of the base maps", "from 0 to 1; default: 0.5",
               type=float, default=0.5),
        Option("--extent W S E N", "West, south, east, north",
               "the part to show, in the layers' CRS; default: all stations", type=float),
        Option("--labels", "Station names",
               "print the stations' names; default: if nearly all have room",
               action=BooleanOptionalAction),
        switch("--profiles", "Stacked self-potential profiles",
               "stack the self-potential profiles, and draw no map"),
        switch("--sources", "Self-potential sources",
               "draw the readings, fits and sections of the sources, and no map"),
        switch("--elevations", "Self-potential against elevation",
               "draw the potential against elevation, and no map"),
        Option("--strike DEG", "Strike of the profiles' axes (°)",
               "for --profiles: distances count across this strike; default: the survey's",
               type=float),
        shared.TITLE, shared.DPI, *shared.COLOURS,
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    shared.check_figure(options.output, options.dpi)
    check_writable([Path(options.output)], map(Path, options.basemap))
    if options.strike is not None and not options.profiles:
        raise UsageError("--strike is for --profiles; for a map, give it to 'mtgis sp'")
    if options.profiles + options.sources + options.elevations > 1:
        raise UsageError("give only one of --profiles, --sources and --elevations")
    if options.sources or options.elevations:
        draw = mtgis.source_figure if options.sources else mtgis.elevation_figure
        figure = draw(options.geopackage, options.title)
    elif options.profiles:
        figure = mtgis.profile_figure(options.geopackage, options.strike, options.title)
    else:
        figure = mtgis.map_figure(
            options.geopackage,
            periods=options.period or (),
            depths=options.depth or (),
            layers=options.layers,
            basemaps=options.basemap,
            colour_by=options.colour_by,
            basemap_opacity=options.basemap_opacity,
            extent=options.extent,
            labels=options.labels,
            title=options.title,
            progress=reporter.progress,
            **shared.colours_of(options),
        )
    reporter.wrote([mtgis.save_figure(figure, options.output, options.dpi)])
