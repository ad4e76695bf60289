"""The least that the job of ``east_tennant.py`` can cost with geopandas.

It parses the files' numbers and writes as many features, with no science and no checks.

Usage: python floor.py EDI_FOLDER OUTPUT.gpkg
"""

import re
import sys
from pathlib import Path

import geopandas
import numpy as np
import shapely

for path in Path(sys.argv[1]).glob("*.edi"):
    for block in re.findall(r">(?:FREQ|Z[XY]|ZROT|T[XY]).*\n([^>]*)", path.read_text()):
        np.array(block.split(), dtype=float)

random = np.random.default_rng(0)
for name, count, vertices, shape in (
    ("phase_tensors", 3141, 40, shapely.polygons),
    ("induction_arrows", 5380, 2, shapely.linestrings),
):
    columns = {f"value_{index}": random.random(count) for index in range(12)}
    geometry = shape(random.random((count, vertices, 2)))
    geopandas.GeoDataFrame(columns, geometry=geometry, crs=28353).to_file(sys.argv[2], layer=name)
