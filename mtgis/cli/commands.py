"""Run the commands through the public API. Each returns the exit status."""

import platform
import sys
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import mtgis
from mtgis.catalog import DEPTH, LAYERS, PERIOD, layer_types
from mtgis.cli.figure_commands import run_plot as run_plot
from mtgis.cli.figure_commands import run_raster as run_raster
from mtgis.cli.figure_commands import run_section as run_section
from mtgis.cli.figure_commands import save
from mtgis.cli.reporting import Reporter
from mtgis.cli.surveys import read_inputs
from mtgis.errors import UsageError, counted, listed

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _map_options(options: Namespace) -> "mtgis.MapOptions":
    grid = {
        "first_depth_m": options.star_first_depth,
        "per_decade": options.star_per_decade,
        "depth_count": options.star_depths,
        "ray_count": options.star_rays,
        "weight_exponent": options.star_weight,
    }
    fits = (
        "error_floor",
        "conductance_depth_m",
        "graphite_conductivity",
        "fluid_conductivity",
        "phase_fraction",
    )
    return mtgis.MapOptions(
        crs=options.crs,
        periods=options.periods,
        arrows=options.arrows,
        size_m=options.size,
        arrow_length_m=options.arrow_length,
        max_error=options.max_error,
        max_tipper_error=options.max_tipper_error,
        star_grid=mtgis.StarGrid(**{k: value for k, value in grid.items() if value is not None}),
        star_scale=options.star_scale,
        star_range=options.star_range,
        bands=options.bands,
        joint=options.joint,
        **{name: value for name in fits if (value := getattr(options, name)) is not None},
    )


def run_map(options: Namespace, reporter: Reporter) -> int:
    """Read a survey, and write its layers."""
    from mtgis.outputs.layers import check_output

    choices = _map_options(options)
    names = [layer.name for layer in layer_types(options.layers)]
    check_output(Path(options.output), ["stations", *names])
    survey = read_inputs(options, reporter, need_positions=True, map_crs=options.crs)
    layers = mtgis.make_layers(survey, names, choices, reporter.progress)
    files = mtgis.write_layers(layers, options.output, reporter.progress)

    crs, shift = layers["stations"].crs, layers["stations"].attrs["transformation"]
    lines = [f"Wrote {listed(files, 3)}: {counted(len(survey), 'station')} in {crs.name}"]
    if shift["accuracy_m"]:
        lines.append(f"Datum shift, good to {shift['accuracy_m']:g} m: {shift['name']}")
    lines += [f"  {name:<22} {len(frame):>8} rows" for name, frame in layers.items()]
    slices = {}
    for axis in (PERIOD, DEPTH):
        frames = [
            frame
            for name, frame in layers.items()
            if LAYERS[name].axis == axis and len(frame) and not LAYERS[name].banded
        ]
        values = sorted(
            {value for frame in frames for value in frame[axis.column].unique().tolist()}
        )
        slices[f"{axis.name}s_{axis.unit}"] = values
        if len(values) > 1:
            lines.append(
                f"{len(values)} {axis.name}s, {axis.label(values[0])} to {axis.label(values[-1])}. "
                f"QGIS shows {axis.label(frames[0].attrs['default_slice'])} until you set the "
                f"project variable {axis.variable}."
            )
    reporter.result(
        "\n".join(lines),
        files=files,
        stations=len(survey),
        crs=crs.to_string(),
        transformation=shift,
        layers={name: len(frame) for name, frame in layers.items()},
        **slices,
    )
    return 0


def _map_figure(options: Namespace, reporter: Reporter) -> "Figure":
    return mtgis.map_figure(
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
    )


def run_figure(options: Namespace, reporter: Reporter) -> int:
    """Draw a report map, or stacked profiles."""
    from mtgis.figures.maps import check_figure_output

    check_figure_output(options.output, options.dpi)
    if options.strike is not None and not options.profiles:
        raise UsageError("--strike is for --profiles; for a map, give it to 'mtgis sp'")
    if options.profiles:
        figure = mtgis.profile_figure(options.geopackage, options.strike, options.title)
    else:
        figure = _map_figure(options, reporter)
    return save(figure, options, reporter)


def run_info(options: Namespace, reporter: Reporter) -> int:
    """List a survey's stations."""
    from mtgis.cli.station_list import station_rows, station_text

    rows = station_rows(read_inputs(options, reporter))
    reporter.result(station_text(rows), stations=rows)
    return 0


def run_convert(options: Namespace, reporter: Reporter) -> int:
    """Write a survey in another format."""
    survey = read_inputs(options, reporter)
    survey = mtgis.undistorted_survey(survey) if options.undistort else survey
    files = mtgis.write_survey(survey, options.output, options.format, options.periods)
    reporter.result(f"Wrote {listed(files, 3)}", files=files)
    return 0


def run_sp(options: Namespace, reporter: Reporter) -> int:
    """Map a self-potential survey."""
    from mtgis.cli import sp_command

    return sp_command.run(options, reporter)


def run_columns(options: Namespace, reporter: Reporter) -> int:
    """List the headings of self-potential tables."""
    from mtgis.cli import sp_command

    return sp_command.run_columns(options, reporter)


def run_model(options: Namespace, reporter: Reporter) -> int:
    """Run one of the commands for 3D models."""
    from mtgis.cli import model_commands

    return getattr(model_commands, f"run_{options.action}")(options, reporter)


def run_demo(options: Namespace, reporter: Reporter) -> int:
    """Write the sample project."""
    files = mtgis.write_demo(options.folder, reporter.progress)
    lines = ["Wrote a synthetic survey in Gauss-Krüger zone 4:", *(f"  {file}" for file in files)]
    lines.append("Open the pictures, or open sample.qgz in QGIS.")
    reporter.result("\n".join(lines), files=files)
    return 0


def run_doctor(options: Namespace, reporter: Reporter) -> int:
    """Show the versions; fail if a required package cannot be used."""
    from mtgis.environment import check_packages

    packages = check_packages()
    broken = [package.name for package in packages if package.required and package.problem]
    versions = {"mtgis": mtgis.__version__, "Python": platform.python_version()}
    if not broken:
        import pyogrio
        import pyproj

        versions |= {"GDAL": pyogrio.__gdal_version_string__, "PROJ": pyproj.proj_version_str}
    lines = [f"{name:<12} {version}" for name, version in versions.items()]
    for package in packages:
        remark = f"needed for {package.purpose}: {package.problem}" if package.problem else ""
        lines.append(f"{package.name:<12} {package.version or '-':<10} {remark}".rstrip())
    lines.append(f"mtgis cannot run without {', '.join(broken)}." if broken else "mtgis is ready.")
    reporter.result(
        "\n".join(lines),
        ready=not broken,
        executable=sys.executable,
        versions=versions,
        packages=[asdict(package) for package in packages],
    )
    return 1 if broken else 0
