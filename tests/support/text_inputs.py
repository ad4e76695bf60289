"""A small file of every kind of text that mtgis reads, with a function that gives its numbers."""

import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import mtgis

from support import survey_files
from support.earths import station
from support.field_books import node_table, walk

SITE = station("Höhe1")
SHAPE = (4, 3, 2)


class Input(NamedTuple):
    """`numbers` reads a file, and gives a mapping of arrays whose rows go by the sorted keys."""

    text: str
    numbers: Callable[[Path], dict]


def beside(path, name, text):
    path.with_name(name).write_text(text, encoding="utf-8")
    return path.with_name(name)


def survey(path):
    site = mtgis.read_survey(path, strict=True)[0]
    values = {"latitude": site.latitude, "longitude": site.longitude, "frame": site.frame_deg[0]}
    for name in ("impedance", "tipper", "impedance_error", "tipper_error"):
        rows = zip(site.periods, getattr(site, name), strict=True)
        values |= {f"{name} at {period:.4g}": row for period, row in rows}
    return values


def stations(path):
    files = [
        beside(path, f"{name}.edi", survey_files.edi(station(name), position="")) for name in NODES
    ]
    found = mtgis.read_survey(files, stations=path)
    return {site.name: (site.latitude, site.longitude) for site in found}


def csv_text(table):
    return table.to_csv(index=False, float_format="%.6E", lineterminator="\n")


NODES = {"Süd": 0, "Ost": 60 + 90j, "West": 80 - 60j}
WALKS = [("Süd", "Ost"), ("Ost", "West"), ("West", "Süd")]
STEP_TABLE, NODE_TABLE = csv_text(walk(nodes=NODES, walks=WALKS)[0]), csv_text(node_table(NODES))
POINT_TABLE = csv_text(node_table(NODES).drop(columns="node").assign(potential_mv=[-4.5, 12, 7.25]))


def potentials(*paths):
    found = mtgis.read_self_potential(*paths, crs=31468)
    return {"potentials": found.points["potential_mv"].to_numpy(), "places": found.positions}


def steps(path):
    return potentials(path, beside(path, "nodes.csv", NODE_TABLE))


def nodes(path):
    return potentials(beside(path, "steps.csv", STEP_TABLE), path)


SERIES = np.random.default_rng(0).normal(size=(12, 5))


def series(path):
    channels = mtgis.read_recording(path, rate_hz=1).channels
    return {f"{name} {n}": v for name, values in channels.items() for n, v in enumerate(values)}


def marks(path):
    recording = mtgis.Recording({"hx": np.zeros(9000), "hy": np.zeros(9000)}, 1)
    return {f"mark {n}": mark for n, mark in enumerate(mtgis.read_marks(path, recording))}


def edits(path):
    rows = mtgis.read_edits(path)
    return {
        f"{n} {edit.action} {edit.component}": (edit.period_min_s, edit.period_max_s)
        for n, edit in enumerate(rows)
    }


MODEL = """# Gelände
crs = "EPSG:31468"
background = [{ top_m = 0, resistivity = 1.0E+03 }, { top_m = 1500, resistivity = 12.5 }]
[grid]
centre = [4490000, 5560000]
rotation_deg = 30
north_m = [3000, 1000, 1000, 2500]
east_m = { cell = 1000, count = 3 }
depth_m = { first = 1.5E+03, count = 2, growth = 1.25 }
"""
PROFILE = """# Gelände
background = [{ top_m = 0, resistivity = [1.0E+01, 100, 10], anisotropy_deg = [45, 0, 0] }]
[profile]
strike_deg = 20
[survey]
profile_m = [0, 2500]
periods = [60]
"""
SECTION = "3 2 LOGE\n2.5E+03 1000 2500\n500 1.5E+03\n0\n" + "1.25E+00 2.50E+00 3.75E+00\n" * 2
SHEET = """# Gelände
background = [{ top_m = 0, resistivity = 1.0E+01, resistivity_across = 100, azimuth_deg = 45 }]
[sheet]
strike_deg = 20
edges_m = [-1500, 1500]
conductance_s = [10, 2.0E+02, 10]
cells = 8
[survey]
profile_m = [0, 2500]
periods = [60]
"""


def grid_numbers(model):
    return {"cells": model.resistivity, **dict(zip("xyz", model.grid.edges, strict=True))}


def model(path):
    filled = mtgis.fill_grid(mtgis.read_model(path))
    return grid_numbers(filled) | {
        "origin": filled.placement.origin,
        "axes": filled.placement.steps,
    }


def sheet(path):
    return {site.name: site.impedance for site in mtgis.sheet_response(mtgis.read_sheet(path))}


def profile(path):
    response = mtgis.profile_response(mtgis.read_profile(path))
    return {site.name: site.impedance for site in response}


def section(path):
    earth = mtgis.read_profile(path).earth
    return {"cells": earth.resistivity, "y": earth.mesh.distances, "z": earth.mesh.depths}


def grid(path):
    return grid_numbers(mtgis.read_grid(path))


def side(path):
    found = mtgis.read_grid(beside(path, path.stem, grid_files()["modem"]))
    return {"origin": found.placement.origin, "axes": found.placement.steps}


@cache
def grid_files():
    """Return a grid in each format, and the side file. test_grid_files checks their writers."""
    with tempfile.TemporaryDirectory() as folder:
        path = beside(Path(folder, "grid"), "model.toml", MODEL)
        filled = mtgis.fill_grid(mtgis.read_model(path))
        cells = np.arange(1.5, 25).reshape(SHAPE) * 7
        filled = mtgis.GridModel(filled.grid, cells, filled.placement)
        texts = {
            kind: mtgis.write_grid(filled, path.with_name("grid"), kind)[0].read_text()
            for kind in ("winglink", "mackie", "mackie-codes", "modem")
        }
        return texts | {"side": path.with_name("grid.json").read_text()}


INPUTS = {
    "site.edi": Input(survey_files.edi(SITE, survey_files.edi_blocks() | {"ZROT": 30}), survey),
    "spectra.edi": Input(survey_files.spectra_edi(SITE, 30), survey),
    "site.xml": Input(survey_files.emtf_xml(SITE, (30, 120), sign="-"), survey),
    "site.zss": Input(survey_files.z_file(SITE, (30, 120), declination=7), survey),
    "site.j": Input(survey_files.j_file(SITE, 30), survey),
    "site.avg": Input(survey_files.zonge_avg(SITE, 30), survey),
    "data.dat": Input(survey_files.modem(SITE, rotation=30, unit="Ohm", sign="-"), survey),
    "soundings.csv": Input(
        "station,lat,lon,period,zxy_real,zxy_imag\n"
        + "".join(f"Höhe1,50.1,11.8,{n},{n}.25E+01,{n}.75E+01\n" for n in range(1, 6)),
        survey,
    ),
    "stations.csv": Input(
        "Station,Latitude,Longitude\n"
        + "".join(f"{name},5.0{n}25E+01,1.1{n}75E+01\n" for n, name in enumerate(NODES)),
        stations,
    ),
    "steps.csv": Input(STEP_TABLE, steps),
    "nodes.csv": Input(NODE_TABLE, nodes),
    "points.csv": Input(POINT_TABLE, potentials),
    "series.txt": Input(
        "# Gelände\nhx hy hz ex ey\n"
        + "".join(" ".join(f"{value:.5E}" for value in row) + "\n" for row in SERIES),
        series,
    ),
    "marks.csv": Input("start_s,end_s,kind\n1.25E+02,1.4E+03,Störung\n2001,2002,peak\n", marks),
    "edits.csv": Input(
        "station,action,component,period_min_s,period_max_s\n"
        + "".join(f"{name},mask,xy,1.{n}5E+00,2.{n}5E+01\n" for n, name in enumerate(NODES)),
        edits,
    ),
    "model.toml": Input(MODEL, model),
    "profile.toml": Input(PROFILE, profile),
    "section.rho": Input(SECTION, section),
    "sheet.toml": Input(SHEET, sheet),
    **{f"{kind}.rho": Input(text, grid) for kind, text in grid_files().items() if kind != "side"},
    "grid.rho.json": Input(grid_files()["side"], side),
}
