"""The file beside a grid that keeps the CRS and origin, which the grid formats cannot hold."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np

from mtgis.base import limits
from mtgis.base.decoding import decode
from mtgis.base.files import read_input
from mtgis.base.version import MODEL_FORMAT, __version__
from mtgis.errors import DataError, MtgisError, warn
from mtgis.geo.crs import crs_text, parse_crs
from mtgis.geo.placement import Placement
from mtgis.model.grid import Grid, GridModel


def side_file(path: Path) -> Path:
    """Return the name of a grid file's side file."""
    return path.with_name(f"{path.name}.json")


def side_text(model: GridModel, format: str) -> str:
    """Return the side file of a grid that has a place."""
    placement, grid = model.placed(), model.grid
    facts = {
        "format": MODEL_FORMAT,
        "mtgis": __version__,
        "grid_format": format,
        "crs": crs_text(placement.crs),
        "origin": placement.origin.tolist(),
        "rotation_deg": placement.rotation_deg,
        "true_azimuth_deg": round(placement.true_azimuth_deg, 4),
        "steps": (placement.steps + 0.0).tolist(),
        "cells": grid.shape,
        "size_m": [float(widths.sum()) for widths in grid.widths],
        "corner_m": grid.corner.tolist(),
        "datum_m": model.datum_m,
    }
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in facts.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def with_side_file(model: GridModel, path: Path) -> GridModel:
    """Return the grid in the place that a side file gives, unless that is of another grid."""
    text = decode(read_input(path, limits.SETTINGS_BYTES))
    try:
        facts = {key.lower(): value for key, value in json.loads(text).items()}
        if facts["format"] > MODEL_FORMAT:
            raise DataError("a newer mtgis wrote it; update mtgis")
        sizes = [widths.sum() for widths in model.grid.widths]
        if tuple(facts["cells"]) != model.grid.shape or not np.allclose(facts["size_m"], sizes):
            warn(f"{path} describes another grid, and is not used")
            return model
        origin, steps = np.reshape(facts["origin"], 2), np.reshape(facts["steps"], (2, 2))
        placement = Placement.turned(parse_crs(facts["crs"]), origin.astype(float), 0)
        x, y, z = map(float, facts["corner_m"])
        return replace(
            model,
            grid=Grid(*model.grid.widths, (x, y, z)),
            placement=replace(placement, steps=steps.astype(float)),
            datum_m=float(facts["datum_m"]),
        )
    except KeyError as error:
        raise DataError(f"this side file cannot be used: it lacks {error}", path) from None
    except (ValueError, TypeError, AttributeError, RecursionError, MtgisError) as error:
        raise DataError(f"this side file cannot be used: {error}", path) from None
