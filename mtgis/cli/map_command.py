"""Run ``mtgis map``."""

from argparse import Namespace
from pathlib import Path
from typing import Any

import mtgis
from mtgis.cli.reporting import Reporter
from mtgis.cli.surveys import read_inputs
from mtgis.cli.values import given
from mtgis.errors import counted, listed
from mtgis.layers.catalog import DEPTH, LAYERS, PERIOD, layer_types

_QUALITY = ("max_error", "max_tipper_error", "bands", "joint", "error_floor")
_CONDUCTANCE = (
    "conductance_depth_m",
    "graphite_conductivity",
    "fluid_conductivity",
    "phase_fraction",
)


def glyph_options(options: Namespace, **more: Any) -> "mtgis.MapOptions":
    """Return the choices of `add_glyph_options`, with `more`."""
    grid = {
        "first_depth_m": options.star_first_depth,
        "per_decade": options.star_per_decade,
        "depth_count": options.star_depths,
        "ray_count": options.star_rays,
        "weight_exponent": options.star_weight,
    }
    return mtgis.MapOptions(
        size_m=options.size,
        arrow_length_m=options.arrow_length,
        star_grid=mtgis.StarGrid(**{k: value for k, value in grid.items() if value is not None}),
        **given(options, "crs", "periods", "arrows", "star_scale", "star_range"),
        **more,
    )


def run_map(options: Namespace, reporter: Reporter) -> int:
    """Read a survey, and write its layers."""
    from mtgis.outputs.layers import check_output

    choices = glyph_options(options, **given(options, *_QUALITY, *_CONDUCTANCE))
    names = [layer.name for layer in layer_types(options.layers)]
    check_output(Path(options.output), ["stations", *names])
    survey = read_inputs(options, reporter, need_positions=True, map_crs=options.crs)
    layers = mtgis.LazyLayers(survey, names, choices)
    stations = layers["stations"]
    files = mtgis.write_layers(layers, options.output, reporter.progress)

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
            if LAYERS[name].axis == axis and summary.rows and not LAYERS[name].banded
        ]
        values = sorted({value for summary in sliced for value in summary.slices})
        slices[f"{axis.name}s_{axis.unit}"] = values
        if len(values) > 1 and (shown := sliced[0].default_slice):
            lines.append(
                f"{len(values)} {axis.name}s, {axis.label(values[0])} to {axis.label(values[-1])}. "
                f"QGIS shows {axis.label(shown)} until you set the project variable "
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
    return 0
