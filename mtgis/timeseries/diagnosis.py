"""Warn of a result that betrays a fault in the recording, and name the remedy."""

import numpy as np

from mtgis.base.arrays import Complexes, Flags, Floats
from mtgis.errors import listed, warn
from mtgis.survey.stations import Station
from mtgis.tensor import algebra
from mtgis.timeseries import stretches
from mtgis.timeseries.coherence import explained_share
from mtgis.timeseries.recording import Recording

#: Below this median bivariate coherence, a channel is mostly noise.
_LEAST_COHERENCE = 0.4
#: Of n estimates of noise, one in a thousand has a squared bivariate coherence over this / n.
_CHANCE = 9.2
#: Without a remote, magnetic noise may have halved a resistivity below this coherence.
_UNBIASED = 0.7
#: In a near field, so many periods in a row have a phase within this of 0° or 180°.
_NEAR_PERIODS, _NEAR_DEG = 5, 15


def incoherent_rows(
    periods: Floats, spectra: Complexes, averages: Floats, names: list[str], source: str, keep: bool
) -> Flags:
    """Return where Hz, Ex and Ey are to be left out as noise, (periods, 3), and say so."""
    rows = [names.index(name) if name in names else 0 for name in ("hz", "ex", "ey")]
    power = spectra[:, rows, rows].real * [np.nan if not rows[0] else 1, 1, 1]
    shares = explained_share(spectra[:, :2, :2], spectra[:, rows, :2], power)
    noise = ~(shares > -np.expm1(-_CHANCE / np.maximum(averages - 1, 1))[:, None])
    noise[:, 1:] &= np.isfinite(shares[:, 1:])
    is_weak = (shares[:, 1:] < _UNBIASED**2) & ~noise[:, 1:]

    def where(flags: Flags) -> str:
        return listed((f"{period:.3g} s" for period in periods[flags.any(axis=1)]), 8)

    if noise[:, 1:].any():
        fate = "they are kept" if keep else "that is left out, unless you give --keep-incoherent"
        warn(f"{source}: E is no more coherent with B than chance at {where(noise[:, 1:])}; {fate}")
    if is_weak.any() and "rx" not in names:
        warn(
            f"{source}: the coherence is under {_UNBIASED} at {where(is_weak)}. If the noise is "
            "magnetic, the resistivity there is too low by more than its error; use a --remote"
        )
    return noise & (not keep)


def check_near_source(station: Station) -> bool:
    """Warn where Z is real and constant, as near a grounded current: ρa rises as the period."""
    periods, found = station.periods, np.zeros(len(station.periods), bool)
    elements = station.impedance.reshape(-1, 4).T.copy()
    is_minor = np.abs(elements) < np.fmax.reduce(np.abs(elements))
    elements[is_minor & np.eye(2, dtype=bool).reshape(4, 1)] = (
        np.nan
    )  # Zxx and Zyy count if largest
    for element in elements:
        is_real = np.abs(element.imag) < np.tan(np.radians(_NEAR_DEG)) * np.abs(element.real)
        for first, end in stretches.stretches_of(is_real):
            own = np.log([periods[first:end], np.abs(element[first:end])])
            found[first:end] |= (
                end - first >= _NEAR_PERIODS and np.polyfit(own[0], own[1], 1)[0] > -0.2
            )
    if found.any():
        warn(
            f"{station.source}: from {periods[found][0]:.3g} to {periods[found][-1]:.3g} s a phase "
            "lies near 0° or 180°, and its resistivity rises as the period. That is the mark of a "
            "near source, such as a railway or a pipeline, and tells nothing of the earth"
        )
    return bool(found.mean() > 0.25)


def check_polarity(
    station: Station, recording: Recording, magnetic_deg: float, electric_deg: float
) -> None:
    """Warn of reversed channels, by two signs that do not depend on the frame.

    The phase of Zxy - Zyx lies between 0 and 90°, and one reversed channel makes det Re Z negative.
    """
    spread = np.sqrt(algebra.squared_norm(station.impedance_error))
    impedance = station.impedance[spread < 0.3 * np.sqrt(algebra.squared_norm(station.impedance))]
    if not len(impedance):
        return

    def mended(channel: str) -> Complexes:
        turn = algebra.rotation_matrix(electric_deg if channel[0] == "e" else magnetic_deg)
        mirror = turn.T @ np.diag([-1, 1] if channel[1] == "x" else [1, -1]) @ turn
        return mirror @ impedance if channel[0] == "e" else impedance @ mirror

    def option(*channels: str) -> str:
        return "--scale " + ",".join(f"{c}={-recording.scales.get(c, 1):.10g}" for c in channels)

    start = f"{recording.source}: the phases are in the wrong quadrants"
    if np.mean(algebra.determinant(impedance.real) < 0) > 0.5:
        fit = {channel: _fit(mended(channel)) for channel in ("ex", "ey", "hx", "hy")}
        electric, magnetic = (
            max(pair, key=fit.__getitem__) for pair in (("ex", "ey"), ("hx", "hy"))
        )
        warn(
            f"{start}; most likely {electric} is reversed, which {option(electric)} mends. If it "
            f"is {magnetic}, which mirrors the arrows too, use {option(magnetic)}. Two channels in "
            "the wrong order of --columns look the same"
        )
    elif _in_quadrant(-impedance) >= 0.6:
        warn(
            f"{start}; most likely both electric channels are reversed, which {option('ex', 'ey')} "
            f"mends. If it is both magnetic ones, which reverses the arrows too, use "
            f"{option('hx', 'hy')}"
        )
    elif _in_quadrant(impedance) < 0.4:
        warn(
            f"{start}, and no reversed channel explains it: check the calibration of the coils, "
            "the order of --columns, and --e-azimuth"
        )


def _invariant(impedance: Complexes) -> Complexes:
    return algebra.sums_and_differences(impedance)[3]


def _in_quadrant(impedance: Complexes) -> float:
    return float(np.mean((_invariant(impedance).real > 0) & (_invariant(impedance).imag > 0)))


def _fit(impedance: Complexes) -> float:
    """Return how much of the tensors is like a half-space."""
    along = (_invariant(impedance) * (1 - 1j)).real
    return float(np.median(along / np.sqrt(algebra.squared_norm(impedance))))


def in_sensor_axes(spectra: Complexes, names: list[str], electric_deg: float) -> Complexes:
    """Return the spectra with E turned back along the electrodes, where a dead line shows."""
    turn = np.eye(len(names))
    if "ex" in names:
        pair = slice(names.index("ex"), names.index("ey") + 1)
        turn[pair, pair] = algebra.rotation_matrix(electric_deg)
    return turn @ spectra @ turn.T


def check_coherence(
    coherences: dict[tuple[str, ...], Floats], recording: Recording, remote: Recording | None
) -> None:
    """Warn of an electric field, or a remote, that has little to do with the magnetic field."""
    suspects = [(recording, ("ex", "ey"), "is a line dead, or is --columns wrong?")]
    if remote is not None:
        suspects.append((remote, ("rx", "ry"), "is the remote's start right?"))
    for owner, channels, question in suspects:
        for channel in channels:
            values = coherences.get((channel,), np.empty(0))
            values = values[np.isfinite(values)]
            if len(values) and np.median(values) < _LEAST_COHERENCE:
                label = owner.label(channel.replace("r", "h"))
                warn(
                    f"{owner.source}: {label} is hardly coherent with the station's magnetic field "
                    f"({np.median(values):.2f} in the median); {question}"
                )
