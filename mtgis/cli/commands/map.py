"""Turn a survey into styled GIS layers."""

from argparse import Namespace
from pathlib import Path

import mtgis
from mtgis.cartography.catalog import ALL_LAYERS, DEPTH, LAYERS, PERIOD
from mtgis.cli import shared_options as shared
from mtgis.cli import values
from mtgis.cli.command import SURVEYS, Command, Option, output, section, switch
from mtgis.cli.reporting import Reporter
from mtgis.cli.values import given
from mtgis.errors import UsageError, counted, listed
from mtgis.layers.names import layer_types

_QUALITY = section(
    "quality",
    Option("--max-error X", "Largest relative error",
           "draw no symbol from a tensor with a larger relative error, or from a tipper with a "
           "larger absolute one", type=float),
    Option("--max-tipper-error X", "Largest error of a tipper",
           "another limit for tippers", type=float),
)  # fmt: skip
_FITS = section(
    "bands and fits",
    Option("--bands S,S", "Ends of the bands (s), such as 0.1,10,1000",
           "the periods at which the bands end; default: each decade", type=values.numbers),
    switch("--joint", "One Groom-Bailey strike for all stations",
           "decompose all stations with one strike in each band"),
    Option("--error-floor X", "Least relative error in fits",
           "the least relative error in the decomposition and the 1D models; default: 0.02",
           type=float),
    Option("--conductance-depth M", "Conductance down to (m)",
           "the conductance is summed down to here; default: 10000",
           dest="conductance_depth_m", type=float),
    Option("--graphite S/M", "Conductivity of graphite (S/m)",
           "the conductivity of graphite; default: 10000",
           dest="graphite_conductivity", type=float),
    Option("--fluid S/M", "Conductivity of the fluid (S/m)",
           "the conductivity of the fluid; default: 3", dest="fluid_conductivity", type=float),
    Option("--phase-fraction X", "Their share of the volume",
           "the share of the rock that graphite or fluid fills; default: 0.01", type=float),
)  # fmt: skip
COMMAND = Command(
    "Map a survey", SURVEYS,
    "Angles are clockwise from true north. Layers of the output that are in the project already "
    "keep their styling, and your own layers in a GeoPackage stay.",
    [
        output("OUT", ".gpkg, .shp, .geojson or .kml", f"{shared.LAYER_FILES};;KML (*.kml)"),
        shared.periods("the periods in s; default: those that the stations share, else 1, 2, 5…"),
        Option("--layers A,B|all", "Layers",
               f"from {', '.join(LAYERS)}; default,NAME adds one to the default eight",
               basic=True, kind="layers"),
        switch("--project", "Also write a QGIS project",
               "also write OUT.qgz, with a print layout, for a QGIS without the plugin"),
        Option("--basemap FILE", "Base maps of that project",
               "for --project: a raster or vector map in any CRS, the lowest first",
               kind="files", many=True),
        *shared.survey(), *shared.GLYPHS, *_QUALITY, *_FITS,
    ],
    layers=list(LAYERS), subject="survey",
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    from mtgis.outputs.layers import check_output

    choices = shared.map_options_of(
        options, **given(options, *(option.dest for option in (*_QUALITY, *_FITS)))
    )
    names = [layer.name for layer in layer_types(options.layers)]
    check_output(Path(options.output), ["stations", *names])
    if options.basemap and not options.project:
        raise UsageError("--basemap is for --project")
    if options.project:
        from mtgis.outputs.project import check_project

        check_project(Path(options.output), map(Path, options.basemap))
    survey = shared.survey_of(options, reporter.progress, need_positions=True, map_crs=options.crs)
    layers = mtgis.LazyLayers(survey, names, choices)
    stations = layers["stations"]
    files = mtgis.write_layers(layers, options.output, reporter.progress)
    if options.project:
        files += mtgis.write_project(options.output, options.basemap)

    crs, shift, made = stations.crs, stations.attrs["transformation"], layers.summaries
    lines = [f"Wrote {listed(files, 3)}: {counted(len(survey), 'station')} in {crs.name}"]
    if shift["accuracy_m"]:
        lines.append(f"Datum shift, good to {shift['accuracy_m']:g} m: {shift['name']}")
    lines += [f"  {name:<22} {summary.rows:>8} rows" for name, summary in made.items()]
    slices = {}
    for axis in (PERIOD, DEPTH):
        sliced = [
            summary
            for name, summary in made.items()
            if ALL_LAYERS[name].axis == axis and summary.rows and not ALL_LAYERS[name].banded
        ]
        values = sorted({value for summary in sliced for value in summary.slices})
        slices[f"{axis.name}s_{axis.unit}"] = values
        if len(values) > 1 and (shown := sliced[0].default_slice):
            lines.append(
                f"{len(values)} {axis.name}s, {axis.spoken(values[0])} to "
                f"{axis.spoken(values[-1])}. "
                f"QGIS shows {axis.spoken(shown)} until you set the project variable "
                f"{axis.variable}."
            )
    reporter.result(
        "\n".join(lines),
        files=files,
        stations=len(survey),
        crs=crs.to_string(),
        transformation=shift,
        layers={name: summary.rows for name, summary in made.items()},
        **slices,
    )
