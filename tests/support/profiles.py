"""2D earths and their surveys. Blocks are given in km."""

from dataclasses import replace

import numpy as np
import shapely

import mtgis

from support.models import CENTRE, CRS


def block(left, right, top, bottom, resistivity, angles=(0, 0, 0)):
    return mtgis.Block(
        shapely.box(*np.multiply((left, top, right, bottom), 1e3)), resistivity, angles
    )


def layer(top, resistivity, angles=(0, 0, 0)):
    return mtgis.Block.layer(1e3 * top, resistivity, angles)


def solved(blocks, distances, periods, ground=(), refine=1, **options):
    """Return Z and T, each by station and period, of an earth whose strike is north."""
    earth = mtgis.BlockEarth(blocks, ground)
    model = mtgis.ProfileModel(earth, profile_m=list(distances), periods=list(periods), **options)
    response = mtgis.profile_response(model, refine=refine)
    return tuple(np.array([getattr(s, name) for s in response]) for name in ("impedance", "tipper"))


def row_errors(found, wanted):
    """Return the length of each row's difference over that of the row."""
    return np.linalg.norm(found - wanted, axis=-1) / np.linalg.norm(wanted, axis=-1)


def profile_text(strike_deg=30, survey="profile_m = [-2000, 500]\nperiods = [1]", more=""):
    """Return a file with a conductor from 1 to 3 km right of the origin."""
    return f"""crs = "{CRS}"
background = [{{ top_m = 0, resistivity = 100 }}]
[profile]
origin = {list(CENTRE)}
strike_deg = {strike_deg}
{more}
[[block]]
name = "Dyke"
distance_m = [1000, 3000]
depth_m = [500, 2000]
resistivity = 3
[survey]
{survey}
"""


def noisy(survey, seed=0, share=0.02, gains=None):
    """Return a survey with seeded noise and its errors. `gains` are 2×2 matrices that distort E."""
    random, stations = np.random.default_rng(seed), []
    for index, site in enumerate(survey):
        z = site.impedance if gains is None else gains[index] @ site.impedance
        errors = share * np.linalg.norm(z, axis=2, keepdims=True).min(axis=1, keepdims=True)
        z = z + errors * (random.normal(size=(*z.shape, 2)) @ [1, 1j])
        tipper = site.tipper + 0.01 * (random.normal(size=(*site.tipper.shape, 2)) @ [1, 1j])
        values = {"impedance": z, "impedance_error": errors, "tipper": tipper, "tipper_error": 0.01}
        stations.append(replace(site, format="", model_east_m=np.nan, **values))
    return mtgis.Survey(stations)
