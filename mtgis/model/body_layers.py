"""Bodies as the two layers in which they are drawn."""

from collections.abc import Sequence

import geopandas
import pandas
import shapely
from pyproj import CRS

from mtgis.geo.placement import Placement
from mtgis.model.bodies import FREE, Body
from mtgis.model.body_file import NUMBERS, TEXTS


def body_layers(
    bodies: Sequence[Body], placement: Placement | None, crs: CRS
) -> dict[str, geopandas.GeoDataFrame]:
    """Return `bodies` and `faults`, which give the same model when they are read.

    Without a `placement` there are no bodies, and the layers are empty.
    """
    rows, shapes = [], []
    for body in bodies:
        assert body.drawn and placement
        shape, values, depth_from = body.drawn
        free = ", ".join(name for name in FREE if name in body.free)
        rows.append(
            {"name": body.name, **values, "depth_from": depth_from or None, "free": free or None}
        )
        is_trace = "LineString" in shape.geom_type and body.lamellae is None
        shapes.append(
            shapely.transform(
                shape if is_trace else body.outline, lambda p: placement.to_map(p, crs)
            )
        )
    table = pandas.DataFrame(rows, columns=["name", *NUMBERS, *TEXTS])
    table = geopandas.GeoDataFrame(table, geometry=geopandas.GeoSeries(shapes, crs=crs))
    is_fault, ranks = shapely.get_dimensions(shapes) == 1, [body.priority for body in bodies]
    order = list(zip(ranks, is_fault, strict=True))
    is_kept = order == sorted(order) and all(rank % 1 == 0 for rank in ranks)
    table["priority"] = ranks if is_kept else range(len(ranks))
    kinds = dict.fromkeys(NUMBERS, "float64") | dict.fromkeys(("name", *TEXTS), "object")
    table, layers = table.astype(kinds | {"priority": "int32"}), {}
    for name, own, others in (("bodies", ~is_fault, "width_m"), ("faults", is_fault, "lamella")):
        layers[name] = table.loc[own, ~table.columns.str.startswith(others)]
        layers[name].attrs = {"command": "model new"}
    return layers
