"""Synthetic recordings of a planted earth. No mathematics of mtgis is used."""

import numpy as np

from mtgis import Recording

from support.earths import directions, half_space

NAMES = ("hx", "hy", "hz", "ex", "ey")
START = "2024-05-31T14:30:00"
START_S = 1717165800.0


def planted(periods):
    """Return a full tensor and a tipper whose sizes and phases all change with the period."""
    periods = np.asarray(periods, float)
    relaxing = (1 / (1 + 2j * np.pi * 10 / periods))[:, None, None]
    skew = np.array([[2.5 + 1j, 1.5 - 0.8j], [0.4 - 1.1j, -1.5 + 2j]])
    impedance = half_space(30, 100, 20, periods) + skew / np.sqrt(periods)[:, None, None]
    tipper = np.array([0.2 - 0.05j, -0.1 + 0.15j]) + relaxing[:, 0] * [0.1, -0.2]
    return impedance * (1 + 0.6 * relaxing), tipper


def fields(
    count=16384, seed=0, *, rate=1.0, noise=0.05, magnetic_noise=0.0, slope=1.0, source=None
):
    """Return hx, hy, hz, ex, ey and a remote's hx, hy as rows, in true north.

    Each harmonic is a cos(ωt) - b sin(ωt), the real part of (a + ib) exp(+iωt). Amplitudes of B go
    as the period to the power `slope`, and the noises are shares of each channel's own spectrum.
    """
    random = np.random.default_rng(seed)
    periods = 1 / np.fft.rfftfreq(count, 1 / rate)[1:]
    size = np.minimum(periods, 4000 / rate) ** slope

    def harmonics(rows):
        return random.normal(size=(rows, len(periods), 2)) @ [1, 1j] * size

    magnetic = np.array([[1, 0], [0.3 + 0.2j, 0.8]] if source is None else source) @ harmonics(2)
    impedance, tipper = planted(periods)
    electric = np.einsum("pij,jp->ip", impedance, magnetic)
    spectrum = [
        magnetic + magnetic_noise * harmonics(2),
        (tipper.T * magnetic).sum(axis=0) + 0.3 * noise * harmonics(1),
        electric + noise * harmonics(2) * np.linalg.norm(impedance, axis=2).T,
        directions(50) @ magnetic + magnetic_noise * harmonics(2),
    ]
    return np.fft.irfft(np.pad(np.vstack(spectrum), ((0, 0), (1, 0))), count)


def as_laid(rows, magnetic_deg=0, electric_deg=0):
    """Return what sensors at these true azimuths read: each a projection."""
    rows = rows.copy()
    rows[:2], rows[3:5] = directions(magnetic_deg) @ rows[:2], directions(electric_deg) @ rows[3:5]
    return rows


def with_spikes(rows, count, channels=(3, 4), size=200, seed=1):
    """Return the rows with spikes of `size` times the usual step, and their places."""
    random, rows = np.random.default_rng(seed), rows.copy()
    places = random.choice(np.arange(10, rows.shape[1] - 10, 12), count, replace=False)
    owners = random.choice(channels, count)
    rows[owners, places] += size * np.diff(rows).std(axis=1)[owners] * random.choice([-1, 1], count)
    return rows, places


def local(rows, rate=1.0, names=NAMES, **more):
    return Recording({name: rows[NAMES.index(name)] for name in names}, rate, **more)


def remote(rows, rate=1.0, **more):
    return Recording({"hx": rows[5], "hy": rows[6]}, rate, source="far", **more)


def misfits(station, longest=100):
    """Return the largest error of Z, as a share of its size, and that of T, up to a period."""
    near = station.periods <= longest
    impedance, tipper = planted(station.periods[near])
    apart = np.linalg.norm(station.impedance[near] - impedance, axis=(1, 2))
    share = apart / np.linalg.norm(impedance, axis=(1, 2))
    return share.max(), np.abs(station.tipper[near] - tipper).max()


@np.errstate(invalid="ignore")
def deviations(station):
    """Return the real and imaginary misfits in units of the stated errors, a row a period."""
    impedance, tipper = planted(station.periods)
    tensor = ((station.impedance - impedance) / station.impedance_error).reshape(-1, 4)
    both = np.hstack([tensor, (station.tipper - tipper) / station.tipper_error])
    return np.hstack([both.real, both.imag])


def as_text(rows, separator=" ", heading=""):
    """Return the five local channels as the text of a file."""
    lines = (separator.join(f"{value:.6f}" for value in row) for row in rows[:5].T)
    return "\n".join([*filter(None, [heading]), *lines, ""])
