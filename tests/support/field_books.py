"""Synthetic self-potential surveys. A place is north + i east, in m from the centre."""

from itertools import pairwise

import numpy as np
import pandas

from support.models import CENTRE

#: Four profiles from west to east, each in two segments, and tie lines at both ends.
NODES = {f"{side}{n}": 300 * (n - 1.5) + 1j * east for n in range(4) for side, east in
         (("W", -600), ("M", 90), ("E", 600))}  # fmt: skip
WALKS = [(f"{a}{n}", f"{b}{n}") for n in range(4) for a, b in pairwise("WME"[:: 1 - n % 2 * 2])]
WALKS += [(f"{side}{n}", f"{side}{n + 1}") for side in "WE" for n in range(3)]


def v_shape(place, strike_deg=32):
    """Return a valley 300 mV deep and 200 m wide at half of that."""
    across = (place * np.exp(-1j * np.radians(strike_deg))).imag
    return np.minimum(-300 + 1.5 * np.abs(across), 0)


def sheet(top, bottom, dip_deg, strike_deg):
    """Return the field of two line electrodes, k = 100 mV. Under 90°, it dips to the right."""

    def field(place):
        across = (place * np.exp(-1j * np.radians(strike_deg))).imag
        run = (bottom - top) / np.tan(np.radians(dip_deg))
        return 100 * np.log((across**2 + top**2) / ((across - run) ** 2 + bottom**2))

    return field


def sphere(depth):
    """Return the field of an upright dipole, -200 mV above it."""
    return lambda place: -200 * (1 + abs(place / depth) ** 2) ** -1.5


def lines_over(field, heading_deg, count, reach, noise=0, seed=0):
    """Return a table of points every 10 m, on lines 150 m apart."""
    line, along = np.meshgrid(range(count), np.arange(-reach, reach + 1, 10), indexing="ij")
    places = (along - 150j * (line - line.mean())).ravel() * np.exp(1j * np.radians(heading_deg))
    readings = field(places) + np.random.default_rng(seed).normal(0, noise, len(places))
    names = [f"L{number}" for number in line.ravel()]
    return pandas.DataFrame({"segment": names, **coordinates(places), "potential_mv": readings})


def sloping(place):
    return v_shape(place) + 0.02 * place.real - 0.01 * place.imag


def walk(field=sloping, nodes=NODES, walks=WALKS, bend=0.04):
    """Return the table of steps, and the places of all points."""
    tables, places = [], []
    for start, end in walks:
        span = nodes[end] - nodes[start]
        share = np.linspace(0, 1, round(abs(span) / 30) + 1)
        places.append(nodes[start] + span * (share + 1j * bend * np.sin(2 * np.pi * share)))
        legs = np.diff(places[-1])
        columns = {"segment": f"{start}-{end}", "from": start, "to": end, "distance_m": abs(legs)}
        columns |= {
            "bearing_deg": np.angle(legs, deg=True) % 360,
            "dv_mv": np.diff(field(places[-1])),
        }
        tables.append(pandas.DataFrame(columns))
    return pandas.concat(tables, ignore_index=True), np.concatenate(places)


def coordinates(places, centre=CENTRE):
    places = np.asarray(places, complex)
    return {"easting": centre[0] + places.imag, "northing": centre[1] + places.real}


def node_table(nodes=NODES, unknown=(), centre=CENTRE):
    table = pandas.DataFrame({"node": list(nodes), **coordinates(list(nodes.values()), centre)})
    table.loc[table.node.isin(unknown), ["easting", "northing"]] = np.nan
    return table


def places_of(frame, centre=CENTRE):
    """Return the places of a layer's vertices."""
    east, north = (frame.get_coordinates().to_numpy() - centre).T
    return north + 1j * east
