"""The words around a map: the title of each panel, and the caption."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .catalog import DEPTH, PERIOD, RASTERS
from .numbers import interval_label, plain

_CONVENTIONS = {
    "wiese": "Real arrows point away from conductors (Wiese).",
    "parkinson": "Real arrows point towards conductors (Parkinson).",
}


def level_label(datum_m: float | None) -> str:
    """Return what a depth counts from: the ground, or a model's datum at this elevation."""
    if datum_m is None:
        return "below ground"
    return f"below the model's datum ({plain(round(datum_m))} m a.s.l.)" if datum_m else (
        "below the model's datum")  # fmt: skip


def view_title(
    period: float | None, depth: float | None, datum_m: float | None, band: str = ""
) -> str:
    """Return ``Period 100 s, depth 4.6 km below ground``."""
    parts = [
        f"period {PERIOD.spoken(period)}" if period is not None else "",
        f"depth {DEPTH.spoken(depth)} {level_label(datum_m)}" if depth is not None else "",
        band,
    ]
    text = ", ".join(filter(None, parts))
    return text[:1].upper() + text[1:]


def raster_heading(kind: str, band: tuple[float, float] | None, subject: str = "") -> str:
    """Return a raster's heading in a key, with a model's depths if all maps share them."""
    name = {"slices": "Model", "potential": "Self-potential"}.get(kind, RASTERS[kind].title)
    return ", ".join(filter(None, (name, band and interval_label(*band), subject)))


def strike_label(azimuth_deg: float, error_deg: float | None) -> str:
    """Return a strike with its error, if it has one."""
    if error_deg and error_deg > 0:
        return f"{azimuth_deg:.1f}° ± {max(error_deg, 0.1):.1f}°"
    return f"{azimuth_deg:g}°"


def caption(
    crs: str,
    turn_deg: float,
    survey: Mapping[str, Any] | None,
    convention: str | None,
    max_error: float | None = None,
) -> str:
    """Return the line below a map. `survey` is the entry of its stations, if it has any."""
    options = (survey or {}).get("options", {})
    limit = min(filter(None, (max_error, options.get("max_error"))), default=None)
    mended, edited = ((survey or {}).get(key) for key in ("mended", "edited"))
    edits = [f"{count} {word}" for word, count in (edited or {}).items() if count]
    sentences = [
        f"{crs}.",
        "N is true north" + "; the map is turned to fit the page" * bool(turn_deg) + ".",
        _CONVENTIONS.get(convention or "", ""),
        f"Values with errors over {limit:g} are left out." if limit else "",
        f"Mended on reading: {mended} of the stations." if mended else "",
        f"Edited stations: {', '.join(edits)}." * bool(edits),
        "No edits were applied." * (survey is not None and not mended and not edits),
    ]
    return " ".join(filter(None, sentences))


def section_caption(strike_deg: float, rms: float | None, status: str) -> str:
    """Return the heading of a 2D section, whose distances count to the right of its strike."""
    text = f"Section towards {round(strike_deg + 90) % 360}°, strike {round(strike_deg) % 180}°"
    if rms is None or not rms >= 0:
        return text
    return f"{text}; rms {rms:.2f}" + f", above its target ({status})" * (status != "converged")


def source_label(row: Mapping[str, Any]) -> str:
    """Return a row of `sp_sources` in words."""

    def metres(name: str) -> str:
        return plain(float(f"{row[name]:.{2 if 'error' in name else 3}g}"))

    top = f"{metres('top_m')} ± {metres('top_error_m')} m"
    if row["model"] in ("sphere", "cylinder"):
        return f"{row['model']} at {top}"
    return (
        f"top {top}, bottom {metres('bottom_min_m')} to {metres('bottom_max_m')} m, dip "
        f"{row['dip_deg']:.0f}° ± {max(row['dip_error_deg'], 1):.0f}° towards "
        f"{round(row['dip_azimuth_deg']) % 360}°"
    )


def with_convention(text: str, convention: str | None) -> str:
    """Return a caption, after the arrows have been reversed."""
    for sentence in _CONVENTIONS.values():
        text = text.replace(sentence, _CONVENTIONS.get(convention or "", sentence))
    return text
