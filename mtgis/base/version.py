"""The versions of the package and of the files that it writes."""

__version__ = "0.1.0"

GEOPACKAGE_FORMAT = 1
#: Of model files, and of the side files of grids.
MODEL_FORMAT = 1
