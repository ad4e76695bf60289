"""The file of a thin sheet: its layers and strips, its place on the map, and its stations."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from mtgis.base.files import PathLike
from mtgis.base.progress import Progress
from mtgis.errors import CombinedError, UsageError
from mtgis.forward.anisotropic import AnisotropicLayer
from mtgis.forward.strike_surveys import (
    DISTANCES,
    refuse_sites,
    strike_settings,
    strike_sites,
    strike_survey,
    write_strike_response,
)
from mtgis.forward.thin_sheet import ThinSheet, thin_sheet_response
from mtgis.geo.placement import Placement
from mtgis.model.description import layer_tables
from mtgis.model.settings import Settings
from mtgis.survey.stations import Survey
from mtgis.tensor.algebra import rotated_impedance, rotated_tipper

_LAYER_KEYS = ("top_m", "resistivity", "resistivity_across", "azimuth_deg", "resistivity_vertical")


@dataclass(frozen=True, eq=False)
class SheetModel:
    """A checked sheet file. The `placement` has X along the strike, and Y to its right.

    `profile_m` are stations on the Y axis, and `reading` holds the arguments of `read_survey`.
    """

    sheet: ThinSheet
    placement: Placement | None = None
    profile_m: Sequence[float] = ()
    periods: Sequence[float] | None = None
    reading: Mapping[str, Any] = field(default_factory=dict)
    source: Path | None = None


def read_sheet(path: PathLike, overrides: Mapping[str, Any] | None = None) -> SheetModel:
    """Read a sheet file; `overrides` are by dotted key, as for `read_model`."""
    top = Settings.read(Path(path), overrides or {})
    top.allow(("format", "crs", "background", "sheet", "survey"))
    table = top.table("sheet")
    table.allow(("origin", "strike_deg", "edges_m", "conductance_s", "cells"))
    strike = table.number("strike_deg", 0)
    keys = strike_settings(top, table, strike)
    layers = [_layer(layer, depth) for layer, depth in layer_tables(top, _LAYER_KEYS)]
    if any(depth == 0 for depth, *_ in layers[1:]):
        top.problem("background", "has a layer that ends above the sheet, which is at 0 m")
    edges = table.items("edges_m", int | float, DISTANCES)
    strips = table.items("conductance_s", int | float, "conductances in S", needed=bool(edges))
    cells = table.count("cells", ThinSheet.cells)
    if not top.problems:
        try:
            sheet = ThinSheet(
                [AnisotropicLayer(*each) for each in layers], edges, strips or [0], strike, cells
            )
        except UsageError as error:
            table.problem(None, f"is unfit: {error}")
    if top.problems:
        raise CombinedError(top.problems)
    return SheetModel(sheet, **keys)


def _layer(table: Settings, top_m: float) -> tuple[float, float, float, float, float]:
    along = table.number("resistivity", above=0)
    across = table.number("resistivity_across", along, above=0)
    azimuth = table.number("azimuth_deg", None if "resistivity_across" in table.values else 0)
    return (
        max(top_m, 0),
        along,
        across,
        azimuth,
        table.number("resistivity_vertical", across, above=0),
    )


def sheet_response(
    model: SheetModel,
    stations: Survey | None = None,
    periods: Sequence[float] | None = None,
    progress: Progress | None = None,
) -> Survey:
    """Return a thin sheet's response as a survey in true north.

    Stations and periods are by default the file's; without periods, as for a map of the stations.
    """
    sheet, strike = model.sheet, model.sheet.strike_deg
    sites, times = strike_sites(
        model, "sheet", strike, not sheet.edges_m, stations, periods, progress
    )
    across = sites.positions[:, 1]
    cause = "on an edge of the sheet, where the fields jump"
    refuse_sites(model, sites, sheet.on_edge(across), cause)
    impedance, tipper = thin_sheet_response(sheet, across, times, progress)
    turned = rotated_impedance(impedance, strike), rotated_tipper(tipper, strike)
    return strike_survey(model, sites, strike, times, *turned)


def write_sheet_response(
    sheet: PathLike,
    path: PathLike,
    *,
    stations: PathLike | Iterable[PathLike] | None = None,
    periods: Sequence[float] | None = None,
    overrides: Mapping[str, Any] | None = None,
    strict: bool = False,
    progress: Progress | None = None,
    edits: PathLike | None = None,
) -> Survey:
    """Read a sheet file, write its response as ModEM data, and return that.

    `stations`, `periods` and `edits` are survey files, periods and edits in place of the file's.
    """
    read = partial(read_sheet, sheet)
    return write_strike_response(
        read, sheet_response, path, stations, periods, overrides, strict, progress, edits
    )
