"""The comparison job of ``east_tennant.py``, done by MTpy-v2. Runs in MTpy's own environment.

Usage: python mtpy_shapefiles.py EDI_FOLDER OUTPUT_FOLDER PERIOD,PERIOD,...
"""

import sys
from pathlib import Path

import numpy as np
from mtpy import MT, MTData
from mtpy.gis.shapefile_creator import ShapefileCreator


def main() -> None:
    """Read the folder, interpolate, and write phase tensor and arrow shapefiles."""
    periods = np.array(sys.argv[3].split(","), dtype=float)
    survey = MTData()
    stations = []
    for path in sorted(Path(sys.argv[1]).glob("*.edi")):
        station = MT(path)
        station.read(get_elevation=False)
        stations.append(station)
    survey.add_stations(stations)
    survey.utm_crs = 28353
    common = survey.interpolate(periods, inplace=False, bounds_error=False)
    creator = ShapefileCreator(common.to_mt_dataframe(), 28353, save_dir=Path(sys.argv[2]))
    creator.ellipse_size = creator.estimate_ellipse_size()
    creator.arrow_size = creator.estimate_arrow_size()
    creator.make_shp_files(pt=True, tipper=True)


if __name__ == "__main__":
    main()
