"""Run ``mtgis figure``, ``mtgis plot``, ``mtgis section`` and ``mtgis raster``."""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

import mtgis
from mtgis.base.staging import check_writable
from mtgis.cli.reporting import Reporter
from mtgis.cli.surveys import read_inputs, read_stations
from mtgis.errors import UsageError

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _survey(options: Namespace, reporter: Reporter) -> "mtgis.Survey":
    from mtgis.figures.maps import check_figure_output

    check_figure_output(options.output, options.dpi)
    return read_inputs(options, reporter)


def _save(figure: "Figure", options: Namespace, reporter: Reporter) -> int:
    path = mtgis.save_figure(figure, options.output, options.dpi)
    reporter.result(f"Wrote {path}", files=[path])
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
    check_writable([Path(options.output)], map(Path, options.basemap))
    if options.strike is not None and not options.profiles:
        raise UsageError("--strike is for --profiles; for a map, give it to 'mtgis sp'")
    if options.profiles:
        figure = mtgis.profile_figure(options.geopackage, options.strike, options.title)
    else:
        figure = _map_figure(options, reporter)
    return _save(figure, options, reporter)


def run_plot(options: Namespace, reporter: Reporter) -> int:
    """Draw a station's curves."""
    survey, modelled = _survey(options, reporter), None
    if options.modelled and options.undistort:
        raise UsageError("--modelled is for the curves as measured, not for --undistort")
    if options.modelled:
        modelled = read_stations(options, reporter, inputs=options.modelled)
    figure = mtgis.station_figure(
        mtgis.undistorted_survey(survey) if options.undistort else survey,
        options.station,
        panels=options.panels,
        rotation_deg=options.rotate,
        title=options.title,
        remark="Hauck's undistorted curves" * options.undistort,
        modelled=modelled,
    )
    return _save(figure, options, reporter)


def run_section(options: Namespace, reporter: Reporter) -> int:
    """Draw sections along a line."""
    survey, model = _survey(options, reporter), None
    if options.model and Path(options.model).suffix.lower() == ".toml":
        model = mtgis.fill_grid(mtgis.read_model(options.model), progress=reporter.progress)
    elif options.model:
        model = mtgis.read_grid(options.model, data=options.data)
    elif options.data:
        raise UsageError("--data places the grid file of --model")
    figure = mtgis.section_figure(
        survey,
        line=options.line,
        width_m=options.width,
        panels=options.panels,
        rotation_deg=options.rotate,
        model=model,
        depth_m=options.max_depth,
        title=options.title,
    )
    return _save(figure, options, reporter)


def run_raster(options: Namespace, reporter: Reporter) -> int:
    """Interpolate a quantity between the stations."""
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
    return 0
