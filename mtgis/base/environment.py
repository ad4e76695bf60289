"""Which packages this Python has, and whether they are enough."""

import re
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module, metadata

#: The packages without which mtgis cannot map, each with its oldest usable version.
REQUIRED = {"numpy": "1.26", "scipy": "1.12", "pandas": "2.1", "pyproj": "3.6", "shapely": "2.0.4",
            "geopandas": "1.0", "pyogrio": "0.9", "matplotlib": "3.8"}  # fmt: skip
#: The others, each with its oldest usable version and what it is for.
OPTIONAL = {
    "rasterio": ("1.3.9", "reading rasters, and writing them outside QGIS"),
    "ppigrf": ("2.0", "--declination igrf"),
    "emg3d": ("1.8", "3D responses"),
    "distributed": ("2024.1", "--scheduler"),
    "mth5": ("0.6.9", "MTH5 recordings"),
    "mt-io": ("0.0.5", "Phoenix and ZEN recordings"),
    "obspy": ("1.4", "miniSEED recordings"),
}


@dataclass(frozen=True)
class Package:
    """A dependency's state. `problem` is None if it can be used."""

    name: str
    version: str | None
    required: bool
    purpose: str
    problem: str | None


def check_packages() -> list[Package]:
    """Return the state of every dependency."""
    wanted = {name: (oldest, "everything") for name, oldest in REQUIRED.items()} | OPTIONAL
    return [_check(name, oldest, purpose) for name, (oldest, purpose) in wanted.items()]


def _numbers(version: str) -> list[int]:
    """Return the release's numbers; none for ``0+unknown`` and its like, which name no release."""
    release = re.match(r"v?([\d.]*)", version)
    parts = [int(part) for part in re.findall(r"\d+", release[1] if release else "")]
    return parts if any(parts) else []


def _version_of(name: str) -> str:
    if name in ("emg3d", "distributed", "mth5", "mt-io", "obspy"):  # they take seconds to import
        return metadata.version(name)
    version = str(getattr(import_module(name), "__version__", "unknown"))
    if not _numbers(version):
        with suppress(metadata.PackageNotFoundError):
            return metadata.version(name)
    return version


def _check(name: str, oldest: str, purpose: str) -> Package:
    version = problem = None
    try:
        version = _version_of(name)
        found = _numbers(version)
        if found and [*found, 0, 0] < _numbers(oldest):
            problem = "too old"
    except ModuleNotFoundError as error:
        problem = "missing" if error.name == name else f"broken: {error}"
    except (ImportError, OSError, ValueError, AttributeError) as error:  # mismatched binaries
        problem = f"broken: {error}"
    if problem:
        problem += f'; python -m pip install "{name}>={oldest}"'
    return Package(name, version, name in REQUIRED, purpose, problem)
