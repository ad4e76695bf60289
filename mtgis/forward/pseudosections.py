"""Any column of a survey by station and period: observed, modelled, or their residual."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas

from mtgis.base.arrays import Floats
from mtgis.cartography.catalog import LAYERS, PERIOD
from mtgis.cartography.scales import Quantity, quantity_of
from mtgis.errors import MtgisWarning, UsageError
from mtgis.forward.misfit import compare_surveys, partners_of
from mtgis.layers.building import build_layer
from mtgis.layers.colouring import numeric_columns
from mtgis.layers.context import MapContext
from mtgis.layers.options import MapOptions
from mtgis.outputs.slices import usual_rows
from mtgis.survey.samples import Samples
from mtgis.survey.sounding_columns import sounding_columns
from mtgis.survey.stations import Survey
from mtgis.tensor import sounding, strike
from mtgis.tensor.angles import centred
from mtgis.tensor.states import latorraca_states

SIDES = ("modelled", "residual")
#: A bare column is taken from the first of these layers that has it.
_SEARCHED = ("phase_tensors", "resistivity_ellipses", "conductivity_ellipses", "induction_arrows")


class Column(NamedTuple):
    """Values (stations, periods) of a column of a `layer`. `side` is empty for observed ones."""

    side: str
    layer: str
    name: str
    quantity: Quantity
    values: Floats


class Columns:
    """The columns of some stations at some periods, with Z and T turned by `rotation_deg`."""

    def __init__(
        self, survey: Survey, periods: Floats, rotation_deg: float, modelled: Survey | None = None
    ) -> None:
        self.survey, self.periods, self.rotation_deg = survey, periods, rotation_deg
        self._modelled = modelled
        self._tables: dict[str, pandas.DataFrame] = {}

    def __getitem__(self, panel: str) -> Column:
        """Return ``COLUMN`` or ``LAYER.COLUMN``, perhaps after ``modelled_`` or ``residual_``."""
        side = next((side for side in SIDES if panel.startswith(f"{side}_")), "")
        layer, _, name = panel.removeprefix(f"{side}_" if side else "").rpartition(".")
        if name == "rms":
            table = compare_surveys(
                self.survey, self._response.survey, self.periods.tolist()
            ).misfit
            return Column("", "misfit", name, quantity_of(name), self._grid(table, name))
        layer, values = self._find(layer, name)
        quantity = quantity_of(name, layer)._replace(**_WORDS.get(name, {}))
        if side:
            theirs = self._response._find(layer, name)[1]
            theirs = pandas.DataFrame(theirs, self._response.survey.names).reindex(
                self.survey.names
            )
            values, quantity = (
                (theirs.to_numpy(), quantity)
                if side == "modelled"
                else _residual(values, theirs.to_numpy(), quantity)
            )
        return Column(side, layer, name, quantity, values)

    @cached_property
    def _response(self) -> "Columns":
        if self._modelled is None:
            raise UsageError("modelled and residual panels need --modelled")
        partners = partners_of(self.survey, self._modelled)
        stations = [
            replace(
                partners[site.name],
                name=site.name,
                latitude=site.latitude,
                longitude=site.longitude,
            )
            for site in self.survey
            if site.name in partners
        ]
        if not stations:
            raise UsageError("the response has none of the section's stations")
        return Columns(Survey(tuple(stations)), self.periods, self.rotation_deg)

    def _find(self, layer: str, name: str) -> tuple[str, Floats]:
        known = [each.name for each in LAYERS.values() if each.axis == PERIOD and not each.banded]
        if layer not in ("", "soundings", *known):
            raise UsageError(
                f"there is no layer {layer!r} by period; choose from {', '.join(known)}"
            )
        offered = []
        for source in [layer] if layer else ("soundings", *_SEARCHED):
            table = self._table(source)
            if name in numeric_columns(table):
                return source, self._grid(table, name)
            offered += numeric_columns(table, errors=False)
        raise UsageError(
            f"there is no panel {name!r}; the columns are {', '.join(dict.fromkeys(offered))}"
        )

    def _table(self, layer: str) -> pandas.DataFrame:
        if layer in self._tables:
            return self._tables[layer]
        if layer == "soundings":
            samples = Samples.measured(self.survey).interpolated(self.periods)
            samples = samples.turned(self.rotation_deg).in_frame(0)
            names = np.array(self.survey.names, dtype=object)[samples.station]
            table = pandas.DataFrame(
                {"station": names} | sounding_columns(samples) | dict(_more(samples))
            )
        else:
            with warnings.catch_warnings(action="ignore", category=MtgisWarning):  # of a map
                context = MapContext(self.survey, MapOptions(periods=self.periods.tolist()))
                table = usual_rows(build_layer(context, layer))
        return self._tables.setdefault(layer, table)

    def _grid(self, table: pandas.DataFrame, name: str) -> Floats:
        values = np.full((len(self.survey), len(self.periods)), np.nan)
        row = pandas.Index(self.survey.names).get_indexer(table["station"])
        ratios = table[PERIOD.column].to_numpy()[:, None] / self.periods
        values[row, np.abs(np.log(ratios)).argmin(axis=1)] = table[name].to_numpy(float)
        return values


def _more(samples: Samples) -> Iterator[tuple[str, Floats]]:
    z = samples.impedance
    elements = {"xx": z[:, 0, 0], "xy": z[:, 0, 1], "yx": -z[:, 1, 0], "yy": z[:, 1, 1]}
    for name, element in (elements | {"det": sounding.determinant_impedance(z)}).items():
        resistivity = sounding.apparent_resistivity(element, samples.periods)
        yield f"rho_{name}", np.where(resistivity > 0, resistivity, np.nan)
        yield f"phase_{name}", sounding.unfolded_phase(element)
    yield "swift_skew", strike.swift_skew(z)
    yield "bahr_skew", strike.bahr_skew(z)
    yield "latorraca_skew", latorraca_states(z).skew_deg


def _residual(observed: Floats, modelled: Floats, quantity: Quantity) -> tuple[Floats, Quantity]:
    """Return the quotient of logarithmic quantities, and the difference of others."""
    if quantity.is_logarithmic:
        quotient = observed / np.where(modelled > 0, modelled, np.nan)
        return quotient, quantity_of("rho_xy_ratio")._replace(
            title=f"{quantity.title}, observed / modelled"
        )
    difference = observed - modelled
    if quantity.unit == "°":
        difference = centred(difference, quantity.cycle or 360)
    title = f"{quantity.title}, observed − modelled"
    return difference, quantity_of("phase_difference_deg")._replace(title=title, unit=quantity.unit)


_WORDS: dict[str, dict[str, Any]] = {
    **{f"rho_{name}": {"title": f"ρa of {name}"} for name in ("xx", "xy", "yx", "yy", "det")},
    **{
        f"phase_{name}": {"title": f"Phase of {name}{' + 180°' * (name == 'yx')}", "unit": "°"}
        for name in ("xx", "xy", "yx", "yy", "det")
    },
    "swift_skew": {"title": "Swift's skew"},
    "bahr_skew": {"title": "Bahr's skew"},
    "latorraca_skew": quantity_of("skew_deg")._asdict(),
}
