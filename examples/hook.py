"""Phases leave their quadrant inside a hook-shaped conductor, which turns the current back.

Usage: python hook.py [-o HOOK.png]; it needs the extra `forward`.

The synthetic hook is 1 ohm m from the ground to 500 m, in 1000 ohm m. Its resistivity ellipses show
the channelling: outside they are long towards the conductor, and where a phase has just passed 90°
one has a negative axis.
"""

import argparse
import tempfile
import warnings
from pathlib import Path

import geopandas
import numpy as np
import shapely

import mtgis
from mtgis.geo.placement import Placement

PERIODS = (0.1, 1, 10)
#: The hook's three bars in km: south, north, west and east.
BARS = np.array([(-9, 7, -6, -3), (5, 7, -3, 4), (-1, 5, 2, 4)]) * 1000
#: Two stations inside the hook, in m north and east, and the phase that leaves its quadrant there.
INSIDE = {"H1": (4500, -500, (0, 1)), "H2": (1500, 1500, (1, 0))}


def hook(place: Placement) -> mtgis.GridModel:
    """Return the model."""
    padding = 1000 * 1.9 ** np.arange(1, 7)
    north, east = (np.r_[padding[::-1], [1000] * count, padding] for count in (20, 16))
    grid = mtgis.Grid(
        north, east, np.r_[10, 15, 25, 40, 60, 100, 100, 150, 300 * 1.5 ** np.arange(14)]
    )
    x, y, z = (each[..., None] for each in np.meshgrid(*grid.centres, indexing="ij"))
    inside = (x > BARS[:, 0]) & (x < BARS[:, 1]) & (y > BARS[:, 2]) & (y < BARS[:, 3]) & (z < 500)
    return mtgis.GridModel(grid, np.where(inside.any(axis=-1), 1.0, 1000.0), place)


def main() -> None:
    """Print the phases inside the hook, and draw the ellipses of a grid of stations."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("-o", "--output", default="hook.png")
    output = parser.parse_args().output
    crs = geopandas.GeoSeries(crs="EPSG:32632").crs
    place = Placement.turned(crs, np.array([500000.0, 5500000.0]), 0)
    places = np.mgrid[-4500:8000:3000, -7500:8000:3000].reshape(2, -1).T
    places = np.vstack([[at[:2] for at in INSIDE.values()], places])
    names = [*INSIDE, *(f"S{number}" for number in range(len(places) - len(INSIDE)))]
    stations = mtgis.Survey(
        tuple(
            mtgis.Station(name, latitude, longitude, PERIODS)
            for name, longitude, latitude in zip(names, *place.to_geographic(places), strict=True)
        )
    )
    response = mtgis.model_response(hook(place), stations, PERIODS)
    print(f"Phases in degrees at {', '.join(map(str, PERIODS))} s:")
    for name, (*_, (row, column)) in INSIDE.items():
        phases = np.angle(response[name].impedance[:, row, column] * (column - row), deg=True) % 360
        print(f"  {name}, {'xy'[row]}{'xy'[column]}:", *(f"{each:.1f}" for each in phases))

    around = mtgis.Survey(response.stations[len(INSIDE) :])
    layers = mtgis.make_layers(around, "resistivity_ellipses", mtgis.MapOptions(crs, PERIODS))
    shape = shapely.union_all(shapely.box(*BARS[:, [0, 2, 1, 3]].T))
    with tempfile.TemporaryDirectory() as folder:
        outline = Path(folder, "Hook of 1 Ω m.gpkg")
        geopandas.GeoSeries([shapely.transform(shape, place.to_map)], crs=crs).to_file(outline)
        title = "A synthetic hook in 1000 Ω m"
        figure = mtgis.map_figure(
            layers, periods=PERIODS[::2], basemaps=[outline], labels=False, title=title
        )
    print(f"Wrote {mtgis.save_figure(figure, output, 150)}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", mtgis.MtgisWarning)
    main()
