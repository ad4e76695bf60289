"""Model files for tests. Bodies are drawn in metres east and north of the grid's centre."""

import geopandas
import numpy as np
import rasterio
import shapely
from pyproj import Transformer
from shapely import affinity

#: On the meridian of Gauss-Krüger zone 4, where grid north is true north.
CENTRE = (4500000, 5560000)
CRS = "EPSG:31468"
GRID = {
    "north_m": "{ cell = 1000, count = 12 }",
    "east_m": "{ cell = 1000, count = 10 }",
    "depth_m": "{ first = 500, count = 8, growth = 1 }",
}


def box(south, north, west, east):
    return shapely.box(west, south, east, north)


def disc(radius, east=0, north=0):
    return shapely.Point(east, north).buffer(radius, quad_segs=32)


def body(geometry, top_m=0, bottom_m=1000, resistivity=1, **more):
    depths = {"top_m": top_m, "bottom_m": bottom_m}
    return {**depths, "resistivity": resistivity, **more, "geometry": geometry}


def lamellae(resistivity, azimuth_deg, width_m, spacing_m):
    return {f"lamella_{key}": value for key, value in locals().items()}


def write_model(
    folder, *bodies, rotation=0, centre=CENTRE, background=100, file="bodies.gpkg", more="", **grid
):
    """The bodies turn with the grid. `background` is a resistivity, or TOML."""
    if bodies:
        frame = geopandas.GeoDataFrame(list(bodies), crs=CRS)
        frame.geometry = frame.rotate(-rotation, (0, 0)).translate(*centre)
        frame.to_file(folder / file)
    if not isinstance(background, str):
        background = f"[{{ top_m = 0, resistivity = {background} }}]"
    lines = [f'crs = "{CRS}"', f'bodies = "{file}"' * bool(bodies), f"background = {background}"]
    lines += ["[grid]", f"centre = {list(centre)}", f"rotation_deg = {rotation}"]
    lines += [f"{axis} = {widths}" for axis, widths in (GRID | grid).items()]
    (folder / "model.toml").write_text("\n".join([*lines, more, ""]), encoding="utf-8")
    return folder / "model.toml"


def write_dem(path, elevation, reach=40000, pixel=100):
    """Write a raster around the centre. `elevation` takes metres east and north of that."""
    east = np.arange(-reach + pixel / 2, reach, pixel)
    values = elevation(east[None, :], east[::-1, None]) + np.zeros((len(east),) * 2)
    corner = rasterio.Affine(pixel, 0, CENTRE[0] - reach, 0, -pixel, CENTRE[1] + reach)
    profile = {"width": len(east), "height": len(east), "count": 1, "dtype": "float32"}
    with rasterio.open(path, "w", "GTiff", crs=CRS, transform=corner, **profile) as raster:
        raster.write(values.astype("float32"), 1)


def degrees_at(east, north, rotation=0, centre=CENTRE):
    """Return the latitude and longitude of a point that is given along the grid's axes."""
    return Transformer.from_crs(CRS, 4326).transform(*on_map(east, north, rotation, centre)[::-1])


def append(frame, path, layer):
    """Add bodies to a layer. pyogrio 0.9 fills its columns in order, whatever their names."""
    columns = geopandas.read_file(path, layer=layer).columns
    frame.reindex(columns=columns).to_file(path, layer=layer, mode="a", promote_to_multi=True)


def on_map(east, north, rotation=0, centre=CENTRE):
    """Return the coordinates of a point that is given along the grid's axes."""
    point = affinity.rotate(shapely.Point(east, north), -rotation, (0, 0))
    return np.add(point.coords[0], centre)


def anomalous_conductance(model, background=100):
    """Return each column's conductance beyond the background's."""
    return (1 / model.resistivity - 1 / background) @ model.grid.depth_m
