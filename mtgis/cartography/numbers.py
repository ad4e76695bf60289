"""Round numbers, and numbers as a person would write them."""

import math
from collections.abc import Sequence


def round_below(value: float, steps: Sequence[float] = (1, 2, 5)) -> float:
    """Return the largest of the steps, times a power of ten, that does not exceed the value."""
    decade = 10.0 ** math.floor(math.log10(value * (1 + 1e-9)))
    return max(step * decade for step in steps if step * decade <= value * (1 + 2e-9))


def plain(value: float) -> str:
    """Return a number without a needless exponent, and with a true minus."""
    text = f"{value + 0.0:.6g}"
    if "e" in text and 1e-6 <= abs(value) < 1e7:
        text = f"{value:.10f}".rstrip("0").rstrip(".")
    return text.replace("-", "−")


def spoken(value: float) -> str:
    """Return a number as a person would write it: to two digits, unless three are all it has."""
    short = float(f"{value:.3g}")
    return plain(short if math.isclose(short, value, rel_tol=1e-6) else float(f"{value:.2g}"))


def distance_label(metres: float) -> str:
    """Return a distance or depth in m or km."""
    return f"{spoken(metres / 1000)} km" if abs(metres) >= 999.5 else f"{spoken(metres)} m"


def interval_label(top_m: float, bottom_m: float) -> str:
    """Return a range of depths, with its unit once where the ends share it."""
    top, bottom = distance_label(top_m), distance_label(bottom_m)
    if top == bottom:
        return f"{plain(round(top_m))} to {plain(round(bottom_m))} m"
    return f"{top.removesuffix(' ' + bottom.split()[1])} to {bottom}"


def degree_step(span_deg: float) -> float:
    """Return round degrees, minutes or seconds that give about four lines across a span."""
    wanted = span_deg / 2.6
    for unit in (1, 60):
        if wanted * unit >= 1:
            steps = (1, 2, 5, 10, 15, 20, 30)
            return max(step for step in steps if step <= wanted * unit) / unit
    return max(step for step in (1, 2, 5, 10, 15, 30) if step <= max(wanted * 3600, 1)) / 3600


def degree_label(value_deg: float, step_deg: float, sides: str) -> str:
    """Return ``19°30′S``. `sides` are the letters of positive and negative values."""
    value_deg = (value_deg + 180) % 360 - 180
    minutes, seconds = divmod(round(abs(value_deg) * 3600), 60)
    degrees, minutes = divmod(minutes, 60)
    text = (
        f"{degrees}°" + f"{minutes:02}′" * (step_deg < 1) + f"{seconds:02}″" * (step_deg < 1 / 60)
    )
    return text + sides[int(value_deg < 0)] * bool(round(value_deg, 6) % 180)
