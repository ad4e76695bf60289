"""The sample that is shipped with the package."""

from pathlib import Path

#: What the user is meant to change. Once a folder has these, they are the user's.
WORKING_FILES = ("sample.qgz", "model.toml", "bodies.gpkg", "model_response.dat")
_DATA = ("README.md", "*.geojson", "edi/*.edi", "raw/*.edi", "sp/*.csv")


def sample_folder() -> Path:
    """Return `sample_project`: inside an installed wheel, or in a checkout."""
    package = Path(__file__).parents[1]
    installed = package / "bundled" / "sample_project"
    return installed if installed.is_dir() else package.parent / "sample_project"


def sample_sources() -> list[Path]:
    """Return the sample's files from which `write_demo` makes all others."""
    sample = sample_folder()
    return [path for pattern in (*_DATA, *WORKING_FILES) for path in sorted(sample.glob(pattern))]
