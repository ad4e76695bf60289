"""Real and imaginary induction arrows."""

from dataclasses import replace

import geopandas
import numpy as np

from mtgis.base.arrays import Flags, Floats
from mtgis.errors import notify
from mtgis.layers.columns import error_name
from mtgis.layers.context import MapContext
from mtgis.tensor.arrows import LONGEST_ARROW, induction_arrow, longer_arrow
from mtgis.tensor.uncertainty import propagated_errors, tipper_rms_error

#: An arrow of magnitude 1, in glyph sizes.
_UNIT_LENGTH = 3.0


def build(context: MapContext) -> geopandas.GeoDataFrame:
    """Return two lines, from the station to the tip, for each station and period."""
    convention = context.options.arrows
    rows = np.repeat(np.flatnonzero(context.common.has_tipper), 2)
    samples, is_junk = context.common.select(rows), _junk(context)[rows]
    if is_junk.any():
        notify(
            f"induction_arrows: {is_junk.sum()} come from tippers longer than {LONGEST_ARROW:g}; "
            "they are flagged as junk, and not drawn"
        )
    is_real = np.arange(len(samples)) % 2 == 0
    parts = np.where(is_real[:, None], samples.tipper.real, samples.tipper.imag)

    def arrow(part: Floats) -> dict[str, Floats]:
        magnitude, azimuth = induction_arrow(part, parkinson=convention == "parkinson")
        return {"magnitude": magnitude, "azimuth_deg": azimuth}

    values = arrow(parts)
    errors = propagated_errors(arrow, parts, samples.tipper_error, {"azimuth_deg": 360})
    columns = {
        "part": np.where(is_real, "real", "imag"),
        **values,
        "convention": convention,
        **{error_name(name): error for name, error in errors.items()},
        "tipper_error": tipper_rms_error(samples.tipper_error),
        "junk": is_junk,
    }
    unit_m = context.options.arrow_length_m or _UNIT_LENGTH * context.size_m
    lines = context.anchors.rays(
        samples.station,
        values["azimuth_deg"],
        np.where(is_junk, np.nan, values["magnitude"] * unit_m),
    )
    key = {"unit_length_m": unit_m, "convention": convention}
    return context.period_frame(samples, columns, lines, key)


def _junk(context: MapContext) -> Flags:
    """Return which common values owe anything to a tipper that no earth gives."""
    measured = context.accepted
    is_junk = measured.has_tipper & (longer_arrow(measured.tipper) > LONGEST_ARROW)
    if not is_junk.any():
        return np.zeros(len(context.common), bool)
    marked = replace(measured, tipper=0 * measured.tipper + is_junk[:, None])
    return marked.interpolated(context.periods).tipper[:, 0].real > 0
