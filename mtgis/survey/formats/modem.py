"""Read ModEM's list format of data, in 3D and in 2D."""

import math
import re

import numpy as np

from mtgis.base import limits
from mtgis.base.arrays import Floats, Integers
from mtgis.errors import DataError
from mtgis.survey.formats.modem_blocks import (
    CURVES,
    PHASE_TENSOR,
    TYPE_LINE,
    TYPES,
    Block,
    Rows,
    split_blocks,
)
from mtgis.survey.formats.record import (
    COMPONENTS,
    THE_STATION,
    UNITS,
    Layout,
    Record,
    declared_unit,
    in_words,
)

#: ModEM's stand-in for the error of a computed response.
NO_ERROR = 1e13
#: ModEM keeps so many letters of a station's code.
CODE_LETTERS = 20
#: The header's angle has to be 0, so mtgis's own files keep their frame after these words, in the
#: comment that ModEM copies into its responses.
FRAME_REMARK = "true azimuth of x in degrees:"
#: These follow where that azimuth varies over the grid.
AT_ORIGIN = "at 0,0"

_OURS = re.compile(rf"mtgis.*{FRAME_REMARK}\s+(-?\d+\.\d+)(\s+{AT_ORIGIN})?", re.I)
_MTPY = re.compile(
    r"(-?\d+\.?\d*)(?:_deg|\s*deg\w*\s+clockwise)|rotated\s+(-?\d+\.?\d*)\s*deg", re.I
)
_BY_MODEM = re.compile(r"ModEM\s+impedance\s+responses|\[\d{4}-\d\d-\d\d\]", re.I)
#: Natural logarithms of resistivities stay below this.
_MOST_LOGARITHM = 12


def recognises(text: str) -> bool:
    """Return whether the text is a ModEM data file."""
    return bool(TYPE_LINE.search(text[:200000]))


def read(text: str, source: str) -> list[Record]:
    """Return the stations of a ModEM data file, in the order of their first rows."""
    blocks, warnings = [], []
    for block in split_blocks(text, source):
        if block.kind in TYPES:
            blocks.append(block)
        else:
            line, kind = block.header[0]
            warnings.append(f"line {line}: the block of {kind} is not read")
    if not any(block.lines for block in blocks):
        raise DataError("it holds no impedances, tippers, phases or phase tensors", source, 1)
    layout = _layout(text[: text.find(">", max(text.find("\n"), 0)) + 1][:2000], blocks[0])
    units = {
        block.header[2][1]: declared_unit(block.header[2][1], source, block.header[2][0])
        for block in blocks
        if "ZXY" in TYPES[block.kind].values() or block.kind == "tm_impedance"
    }
    unit = next(iter(units.values()), "")
    parts = [_converted(block, block.rows(warnings), layout, units) for block in blocks]
    for block, rows in zip(blocks, parts, strict=True):
        if block.kind != "tzy_impedance":
            continue
        if layout.is_ours or np.isnan(rows.error).all():  # as ModEM 2D needs or computes it
            rows.value *= -1
        else:
            warnings.append(
                "Ty is read as it stands, but ModEM 2D computes it with the opposite sign. If the "
                "real arrows point towards conductors, give --mend hz"
            )
    columns = {name: np.concatenate([vars(p)[name] for p in parts]) for name in vars(parts[0])}
    groups = _stations(Rows(**columns), source, warnings)
    resistivities = columns["value"][np.char.startswith(columns["component"], "RHO")].real
    signs = dict.fromkeys(block.header[1][1] for block in blocks)
    records = [_record(Rows(**{k: own[g] for k, own in columns.items()}), source) for g in groups]
    for record in records:
        record.layout = layout
        record.warnings += warnings
        record.says += [f"time convention {sign}" for sign in signs]
        record.steps += ["conjugated to exp(+iωt)"] * any(block.is_minus for block in blocks)
        if record.curves and (resistivities.max() < _MOST_LOGARITHM or resistivities.min() < 0):
            record.doubts["unit"].append(
                f"RHO is read in Ω m, but is negative or always below {_MOST_LOGARITHM}; older "
                "versions of ModEM write its natural logarithm. For those give "
                f'--unit "{THE_STATION}=ln"'
            )
        elif unit and not record.curves:
            record.units[f"unit {next(iter(units))}"] = unit
    return records


def _layout(comments: str, first: Block) -> Layout:
    ours, theirs = _OURS.search(comments), _MTPY.search(comments)
    angle = ours[1] if ours else (theirs[1] or theirs[2]) if theirs else math.nan
    # Neither mtgis nor MTpy writes azimuths into the rows.
    is_computed = first.has_azimuths and bool(ours or theirs or _BY_MODEM.search(comments))
    header_deg = float(first.numbers(3, 1)[0])
    follows_grid = bool(ours and ours[2])
    return Layout(first.origin, header_deg, float(angle), bool(ours), follows_grid, is_computed)


def _converted(block: Block, rows: Rows, layout: Layout, units: dict[str, str]) -> Rows:
    """Return the rows for exp(+iωt), in the unit of the file's first impedances."""
    is_phase, is_given = np.char.startswith(rows.component, "PHS"), rows.error < NO_ERROR / 1e4
    # Among real errors, a huge one switches its value off in an inversion, and must stay.
    if layout.is_ours or not is_given.any():
        rows.error[~is_given] = np.nan
    if block.header[2][1] in units and rows.component[:1].astype("U1").tolist() == ["Z"]:
        factor = UNITS[units[block.header[2][1]]] / UNITS[next(iter(units.values()))]
        rows.value *= factor
        rows.error *= factor
    if layout.is_computed:  # ModEM reads these errors in degrees, but writes them in radians
        rows.error[is_phase] = np.degrees(rows.error[is_phase])
    if block.is_minus:
        rows.value = np.where(is_phase, -rows.value, rows.value.conj())
        # ModEM's own phase tensors are for exp(+iωt), whatever the header says.
        trace = rows.value[np.isin(rows.component, PHASE_TENSOR[::3])].real
        if np.sum(trace < 0) > np.sum(trace > 0):
            rows.value *= -1
    return rows


def _stations(rows: Rows, source: str, warnings: list[str]) -> list[Integers]:
    """Return the rows of each station."""
    codes, station = np.unique(rows.code, return_inverse=True)
    is_cut = np.char.str_len(rows.code) == CODE_LETTERS
    if is_cut.any():  # ModEM may have cut several names to one code
        keys = np.column_stack(
            [station, np.nan_to_num(rows.place[:, 2:4]).round() * is_cut[:, None]]
        )
        station = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
        if station.max() >= len(codes):
            warnings.append(
                f"several stations have one code, which ModEM has cut to {CODE_LETTERS} letters; "
                "they are told apart by their places"
            )
    order = np.argsort(station, kind="stable")
    starts = np.flatnonzero(np.diff(station[order])) + 1
    limits.STATIONS.check(len(starts) + 1, source)
    return sorted(np.split(order, starts), key=lambda group: group[0])


def _record(rows: Rows, source: str) -> Record:
    name = str(rows.code[0])
    moved = np.any(np.abs(rows.place - rows.place[0]) > [2e-3, 2e-3, 1, 1, np.inf], axis=1)
    if moved.any():
        cause = f"station {name} is at another place than in line {rows.line[0]}; rename one"
        raise DataError(cause, source, int(rows.line[moved][0]))
    periods, index = np.unique(rows.period, return_inverse=True)
    latitude, longitude, north, east, down = map(float, rows.place[0])
    record = Record(name, source, periods, model_north_m=north, model_east_m=east)
    record.model_depth_m = down
    record.set_position(latitude, longitude, int(rows.line[0]))
    record.set_axes(rows.azimuth[0, :2], rows.azimuth[0, 2:])
    real: dict[str, Floats] = {}
    for component in sorted(set(rows.component.tolist())):  # so the axes of Z come last
        chosen = rows.component == component
        at = index[chosen]
        if len(set(at)) < len(at):
            line = rows.line[chosen][at == np.bincount(at).argmax()][1]
            raise DataError(f"{component} of station {name} is repeated", source, int(line))
        if component in COMPONENTS:
            values, errors = record.values(component)
            values[at], errors[at] = rows.value[chosen], rows.error[chosen]
        else:
            real[component] = np.full((2, len(periods)), np.nan)
            real[component][:, at] = rows.value[chosen].real, rows.error[chosen]
        if component[0] == "T":
            record.tipper_deg[at] = rows.azimuth[chosen, :2]
        else:
            record.magnetic_deg[at] = rows.azimuth[chosen, :2]
            record.electric_deg[at] = rows.azimuth[chosen, 2:]
    record.says.append(
        f"with the header's angle, its rows have axes of {in_words(record.magnetic_deg)}"
    )
    if real:
        _set_real_values(record, real)
    return record


def _set_real_values(record: Record, real: dict[str, Floats]) -> None:
    def tensors(*names: str) -> Floats:
        """Return the values and the errors of four components, (2, n, 2, 2)."""
        unknown = np.full((2, len(record.periods)), np.nan)
        return np.stack([real.get(name, unknown) for name in names], -1).reshape(2, -1, 2, 2)

    record.set_phase_tensor(*tensors(*PHASE_TENSOR))
    if real.keys() & set(CURVES) and not np.isfinite(record.impedance).any():
        resistivity, spread = tensors("", "RHOXY", "RHOYX", "")
        phase, phase_error = tensors("", "PHSXY", "PHSYX", "")
        relative = np.where(
            np.isnan(phase_error), spread / np.abs(2 * resistivity), np.radians(phase_error)
        )
        record.set_curves(resistivity, phase, relative)
