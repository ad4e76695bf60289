"""The values of options, as users type them."""

from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable
from typing import Any


def numbers(text: str) -> list[float]:
    """Return a list of positive numbers."""
    try:
        values = [float(word) for word in text.split(",")]
    except ValueError:
        values = []
    if not values or not all(0 < value < float("inf") for value in values):
        raise ArgumentTypeError(f"{text!r} is not a list of positive numbers, such as 0.1,1,10")
    return values


def depths(text: str) -> list[float]:
    """Return a list of numbers of any sign."""
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a list of depths, such as 0,10000") from None


def words(text: str) -> list[str]:
    """Return a list of names."""
    return [word.strip() for word in text.split(",") if word.strip()]


def rate(text: str) -> float:
    """Return a sampling rate, which may be a fraction."""
    from fractions import Fraction

    try:
        word = text.lower().removesuffix("hz").strip().replace(",", ".")
        return float(Fraction(word) if "/" in word else word.replace("d", "e"))
    except (ValueError, ZeroDivisionError, OverflowError):
        raise ArgumentTypeError(f"{text!r} is no rate in Hz, such as 0.5 or 1/60") from None


def setting(text: str) -> tuple[str, Any]:
    """Return the key and value of KEY=VALUE. A value that is no TOML is a text."""
    import tomllib

    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise ArgumentTypeError(f"{text!r} is not KEY=VALUE, such as grid.rotation_deg=30")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key.strip(), value.strip() or None


def series(text: str) -> tuple[str, list[Any]]:
    """Return the key and values of KEY=A,B."""
    key, _, words = text.partition("=")
    if not (key.strip() and all(word.strip() for word in words.split(","))):
        raise ArgumentTypeError(f"{text!r} is not KEY=A,B, such as body.Dyke.resistivity=1,10")
    return key.strip(), [setting(f"{key}={word}")[1] for word in words.split(",")]


def named(example: str) -> Callable[[str], tuple[str, str]]:
    """Return a reader of COLUMN=TEXT, whose error shows the example."""

    def read(text: str) -> tuple[str, str]:
        column, _, value = text.partition("=")
        if not value.strip():
            cause = f"{text!r} must name a column, and its text after =, such as {example}"
            raise ArgumentTypeError(cause)
        return column.strip().lower(), value

    return read


def given(options: Namespace, *names: str) -> dict[str, Any]:
    """Return those of the named options that have a value, so that the library's defaults hold."""
    return {name: value for name in names if (value := getattr(options, name)) is not None}
