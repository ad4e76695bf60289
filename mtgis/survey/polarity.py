"""Phases in the wrong quadrants: name the likely cause, and mend it on request."""

from collections.abc import Sequence

import numpy as np

from mtgis.errors import UsageError
from mtgis.survey.choices import chosen, pairs_of
from mtgis.survey.formats.record import THE_STATION, Record
from mtgis.tensor.algebra import determinant

FIXES = ("auto", "conjugate", "ex", "ey", "hx", "hy", "hz", "junk")

_CAUSES = {
    ("ex",): "Ex is reversed (or Hy, which reverses Ty too: then use hy)",
    ("ey",): "Ey is reversed (or Hx, which reverses Tx too: then use hx)",
    ("ex", "ey"): "both electric channels are reversed (or both magnetic ones, which reverses "
    "the arrows too: then use hx+hy)",
}
_CANDIDATES = [(*time, *channels) for time in ((), ("conjugate",)) for channels in ((), *_CAUSES)]


def parse_mends(mends: Sequence[str]) -> dict[str | None, tuple[str, ...]]:
    """Return the fixes of each ``[STATION=]FIX[+FIX]``; the key None means all other stations."""
    plan: dict[str | None, tuple[str, ...]] = {}
    for station, text in pairs_of(mends):
        fixes = tuple(text.lower().split("+"))
        if unknown := [fix for fix in fixes if fix not in FIXES]:
            raise UsageError(f"--mend does not know {unknown[0]!r}; use {', '.join(FIXES)}")
        plan[station] = tuple(dict.fromkeys(plan.get(station, ()) + fixes))
    return plan


def dropping_junk(records: list[Record], plan: dict[str | None, tuple[str, ...]]) -> set[Record]:
    """Return the records whose junk is to go. A station's own fixes do not spare it that."""
    return {r for r in records if "junk" in (*plan.get(r.name, ()), *plan.get(None, ()))}


def mend_and_check(records: list[Record], plan: dict[str | None, tuple[str, ...]]) -> None:
    """Apply the fixes in each file's own axes, and warn of the stations that still look wrong."""
    for record, given in chosen(records, plan, "--mend").items():
        asked = plan.get(None, ()) if given == ("junk",) else given or ()
        fixes = tuple(fix for fix in asked if fix not in ("auto", "junk"))
        _apply(record, fixes)
        likely = _likely_fixes(record)
        if likely and "auto" in asked:
            _apply(record, likely)
            record.steps.append(f"mended by {'+'.join(likely)}")
            record.warnings.append(f"mended by {'+'.join(likely)}, supposing that {_cause(likely)}")
        elif likely:
            record.warnings.append(
                f"the phases are in the wrong quadrants; most likely {_cause(likely)}. "
                f'--mend "{THE_STATION}={"+".join(likely)}" corrects that'
            )
        elif likely is None:
            record.warnings.append(
                "most of the xy or yx phases are outside their quadrant, and no reversed channel "
                "explains it: noise, strong 3D effects or a wrong frame"
            )
        if fixes:
            record.note(f"mended by {'+'.join(fixes)}")


def _cause(fixes: tuple[str, ...]) -> str:
    causes = ["the time convention is exp(-iωt)"] if "conjugate" in fixes else []
    channels = tuple(fix for fix in fixes if fix != "conjugate")
    return " and ".join([*causes, _CAUSES[channels]] if channels else causes)


def _apply(record: Record, fixes: tuple[str, ...]) -> None:
    for fix in fixes:
        if record.spectra is not None and fix in ("hx", "hy", "ex", "ey"):
            channel = ("hx", "hy", "ex", "ey").index(fix)
            record.spectra[:, channel] *= -1
            record.spectra[:, :, channel] *= -1
        if record.phase_tensor is not None and fix in ("hx", "hy"):
            record.phase_tensor *= [[1, -1], [-1, 1]]
        if fix == "conjugate":
            record.conjugate()
        elif fix == "hz":
            record.tipper *= -1
        elif fix[0] == "e":
            record.impedance[:, "xy".index(fix[1])] *= -1
        else:
            record.impedance[:, :, "xy".index(fix[1])] *= -1
            record.tipper[:, "xy".index(fix[1])] *= -1


def _likely_fixes(record: Record) -> tuple[str, ...] | None:
    """Return the fixes that bring most phases home: none if they are, None if nothing does."""
    elements = {"ex": record.impedance[:, 0, 1], "ey": -record.impedance[:, 1, 0]}
    elements = {channel: z[np.isfinite(z)] for channel, z in elements.items()}
    # One reversed channel mirrors the tensor. Distortion, which also moves phases, does not.
    areas = determinant(record.impedance.real)
    may_be_mirrored = np.sum(areas < 0) >= np.sum(areas > 0)
    for fixes in _CANDIDATES:
        if ("ex" in fixes) != ("ey" in fixes) and not may_be_mirrored:
            continue
        shares = []
        for channel, z in elements.items():
            z = (z.conj() if "conjugate" in fixes else z) * (-1 if channel in fixes else 1)
            shares.append(np.mean((z.real > 0) & (z.imag > 0)) if len(z) else 1)
        if min(shares) >= (0.6 if fixes else 0.4):
            return fixes
    return None
