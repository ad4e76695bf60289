"""Make the synthetic self-potential network of sample_project/: ``make sample``.

Four profiles cross a fault that strikes at 32°, and are tied together at both ends. It reaches from
50 to 350 m deep, and dips by 60° towards 122°. A small upright one lies under the middle two.
"""

from itertools import pairwise
from pathlib import Path

import numpy as np

CENTRE = 5551900 + 4490100j  # northing + i easting in EPSG:31468, near station B06
STRIKE_DEG = 32.0
CONVERGENCE_DEG = -0.106
STEP_M = 30.0
#: Standard errors of a voltage in mV, of a bearing in degrees, and of a distance in m.
NOISE = np.array([1.5, 1.5, 0.2])


def sheet(across: np.ndarray, top: float, bottom: float, dip_deg: float) -> np.ndarray:
    """Return the logarithm of the squared distances to a sheet's two edges."""
    run = (bottom - top) / np.tan(np.radians(dip_deg))
    return np.log((across**2 + top**2) / ((across - run) ** 2 + bottom**2))


def potential(place: np.ndarray) -> np.ndarray:
    """Return the field in mV at positions that are given as along + i across the strike."""
    along, across = place.real, place.imag
    second = 55 * sheet(across + 330, 25, 90, 90) * np.exp(-((along / 300) ** 4))
    return 100 * sheet(across, 50, 350, 60) + second + 0.01 * across


def tables() -> dict[str, str]:
    """Return the text of the steps and of the nodes."""
    random = np.random.default_rng(32)
    nodes = {
        f"{letter}{number}": along + random.normal(0, 25) + 1j * (across + random.normal(0, 25))
        for number, along in enumerate((450, 150, -150, -450), 1)
        for letter, across in (("W", -600), ("M", 200), ("E", 600))
    }
    walks = [(f"P{n}", f"{a}{n}", f"{b}{n}") for n in (1, 3) for a, b in pairwise("WME")]
    walks += [(f"P{n}", f"{a}{n}", f"{b}{n}") for n in (2, 4) for a, b in pairwise("EMW")]
    walks += [(f"T{side}", f"{side}{a}", f"{side}{a + 1}") for side in "WE" for a in (1, 2, 3)]
    steps = ["# Synthetic data", "segment,profile,from,to,distance_m,bearing_deg,dv_mv"]
    for profile, start, end in walks:
        span = nodes[end] - nodes[start]
        share = np.linspace(0, 1, round(abs(span) / STEP_M) + 1)
        path = nodes[start] + span * (share + 0.025j * np.sin(2 * np.pi * share) * random.normal())
        legs = np.diff(path)
        true = [np.diff(potential(path)), np.angle(legs, deg=True) + STRIKE_DEG, np.abs(legs)]
        for dv, bearing, distance in np.transpose(true) + random.normal(0, NOISE, (len(legs), 3)):
            values = f"{distance:.1f},{round(bearing) % 360},{dv:.1f}"
            steps.append(f"{start}-{end},{profile},{start},{end},{values}")
    rows = ["# Synthetic data, in EPSG:31468", "node,easting,northing,potential_mv"]
    for name, place in nodes.items():
        mapped = CENTRE + place * np.exp(1j * np.radians(STRIKE_DEG - CONVERGENCE_DEG))
        known = "," if name[0] == "M" else f"{mapped.imag:.0f},{mapped.real:.0f}"
        rows.append(f"{name},{known},{'0' * (name == 'W1')}")
    return {"steps.csv": "\n".join([*steps, ""]), "nodes.csv": "\n".join([*rows, ""])}


if __name__ == "__main__":
    folder = Path(__file__).parents[2] / "sample_project/sp"
    folder.mkdir(exist_ok=True)
    for file, text in tables().items():
        (folder / file).write_text(text, encoding="utf-8", newline="\n")
