"""What the Processing algorithms need to know beyond the command line's parser.

Flags, help, defaults and choices come from the parser. A command or option that lacks a row here
stops the build.
"""

from typing import NamedTuple


class Command(NamedTuple):
    """`output` is the file filter of -o. `companions` are the other map files that it replaces."""

    title: str
    group: str
    about: str
    output: str = ""
    companions: tuple[str, ...] = ()


class Option(NamedTuple):
    """Without a `kind`, the parser's type decides. `basic` options are not under Advanced.

    `name` is the parameter's, for an argument without a flag.
    """

    label: str
    basic: bool = False
    kind: str = ""
    files: str = "All files (*)"
    name: str = "INPUT"


_LAYER_FILES = "GeoPackage (*.gpkg);;Shapefiles (*.shp);;GeoJSON (*.geojson)"
_FIGURES = "PDF (*.pdf);;PNG (*.png);;SVG (*.svg)"
_SLICES = ("{stem}_conductance.tif", "{stem}_grid.gpkg")
_RESPONSE = "ModEM data (*.dat)"
_SERIES = "Series (*.txt *.asc *.csv *.dat *.npy);;All files (*)"
_TABLES = "Tables (*.csv *.txt *.tsv *.dat *.xlsx);;All files (*)"

COMMANDS = {
    "map": Command(
        "Map a survey",
        "Surveys",
        "Angles are clockwise from true north. Layers of the output that are in the project "
        "already keep their styling, and your own layers in a GeoPackage stay.",
        f"{_LAYER_FILES};;KML (*.kml)",
    ),
    "figure": Command(
        "Draw a report map",
        "Surveys",
        "The figure has a panel for each period or depth, with keys, grid and scale bar.",
        _FIGURES,
    ),
    "plot": Command(
        "Draw a station's curves",
        "Surveys",
        "Phases over 90° stay visible. The survey may be a GeoPackage from 'Map a survey'.",
        _FIGURES,
    ),
    "section": Command(
        "Draw a section",
        "Surveys",
        "The line is the layer's first feature, or its first selected one. Without a layer, a "
        "straight line is fitted to the stations.",
        _FIGURES,
    ),
    "raster": Command(
        "Interpolate a quantity",
        "Surveys",
        "The raster is blank away from the stations, and does not follow the sliders.",
        "GeoTIFF (*.tif)",
    ),
    "info": Command(
        "List a survey's stations", "Surveys", "The list and the warnings appear in the log."
    ),
    "convert": Command(
        "Convert a survey",
        "Surveys",
        "Tensors and tippers are written in true north. For EDI, name a folder as the output.",
        "All files (*);;ModEM data (*.dat);;CSV (*.csv)",
    ),
    "sp": Command(
        "Map self-potential",
        "Self-potential",
        "Steps have segment, from, to, distance_m, bearing_deg and dv_mv; their nodes have node, "
        "easting and northing. Points have coordinates and potential_mv. The log lists the "
        "misclosures.",
        _LAYER_FILES,
        ("{stem}_sp.tif",),
    ),
    "columns": Command(
        "List a table's columns",
        "Self-potential",
        "A heading that is taken for no column can be matched in 'Map self-potential'.",
    ),
    "model new": Command(
        "Propose a model",
        "Models",
        "It writes a model file, and bodies.gpkg beside it unless that exists.",
        "Model files (*.toml)",
    ),
    "model edit": Command(
        "Change a model's grid",
        "Models",
        "The file's comments stay, and a change that spoils the grid is refused.",
        "GeoPackage (*.gpkg)",
    ),
    "model export": Command(
        "Export a model's grid",
        "Models",
        "Save the bodies first. The log compares each body's drawn and gridded volume and "
        "conductance. For geotiff, the output must end in .tif.",
        "Grid files (*.rho *.mod *.out *.msh *.vtk *.tif);;All files (*)",
        _SLICES,
    ),
    "model import": Command(
        "Import a grid",
        "Models",
        "The raster has a band for each layer, and follows the panel's depth slider.",
        "GeoTIFF (*.tif)",
        _SLICES,
    ),
    "model response": Command(
        "Compute a 3D response",
        "Models",
        "Save the bodies first. The log says how long it will take, and a cancelled run resumes. "
        "Map the result with 'Compare with a response'.",
        _RESPONSE,
    ),
    "thinsheet": Command(
        "Compute a thin sheet's response",
        "Models",
        "The file holds anisotropic layers, and the edges and conductances of strips on them.",
        _RESPONSE,
    ),
    "compare": Command(
        "Compare with a response",
        "Models",
        "Modelled ellipses are outlines, arrows are hollow, and stars are dots at the rays' tips.",
        f"{_LAYER_FILES};;The misfit alone (*.csv)",
    ),
    "process": Command(
        "Process a time series",
        "Surveys",
        "The series must be calibrated, in nT and mV/km. Map the EDI file with 'Map a survey'.",
        "EDI (*.edi)",
    ),
    "demo": Command(
        "Write the sample project",
        "Help",
        "All of its data are synthetic. Open sample.qgz in the folder afterwards.",
        companions=(
            "{name}/survey.gpkg",
            "{name}/survey_sp.tif",
            "{name}/model.tif",
            "{name}/model_conductance.tif",
            "{name}/model_grid.gpkg",
        ),
    ),
    "doctor": Command(
        "Check the installation", "Help", "The log names the Python that runs mtgis."
    ),
}

#: By the parser's `dest`, or by "command dest" where one command differs.
OPTIONS = {
    "inputs": Option("Survey files", True, "inputs"),
    "output": Option("Output", True, "output"),
    "folder": Option("Folder", True, "output_folder"),
    "stations": Option("Station table", False, "file", _TABLES),
    "stations_crs": Option("CRS of the station table", False, "crs"),
    "declination": Option("Declination (° east, or igrf)"),
    "frame": Option("Frames in place of the files', one a line"),
    "unit": Option("Units in place of the files', one a line"),
    "explain": Option("Tell what each file says, and what was done", True),
    "mend": Option("Corrections, such as auto or junk, one a line"),
    "e_azimuth": Option("Electrodes from the magnetometer (°), one a line"),
    "merge": Option("Merge runs of one name"),
    "merge_within_m": Option("Merge runs within (m)"),
    "bands": Option("Ends of the bands (s), such as 0.1,10,1000"),
    "joint": Option("One Groom-Bailey strike for all stations"),
    "error_floor": Option("Least relative error in fits"),
    "conductance_depth_m": Option("Conductance down to (m)"),
    "graphite_conductivity": Option("Conductivity of graphite (S/m)"),
    "fluid_conductivity": Option("Conductivity of the fluid (S/m)"),
    "phase_fraction": Option("Their share of the volume"),
    "station": Option("Station (empty: the survey's strike roses)", True),
    "undistort": Option("Hauck's undistorted curves", True),
    "panels": Option("Panels", True),
    "rotate": Option("x axis (° from true north)", True),
    "line": Option("Line", True, "line"),
    "width": Option("Greatest distance from the line (m)", True),
    "section model": Option("Model file or grid file", True, "file"),
    "section data": Option("ModEM data file of the grid file", False, "file"),
    "max_depth": Option("Bottom of the model's cut (m)"),
    "layer": Option("Layer", True),
    "raster column": Option("Column", True),
    "raster period": Option("Period (s)", True),
    "raster depth": Option("Depth (m)", True),
    "where": Option("COLUMN=VALUE, one a line"),
    "strict": Option("Fail on any fault"),
    "crs": Option("CRS (empty: UTM)", True, "crs"),
    "periods": Option("Periods (s), such as 0.1,1,10", True),
    "layers": Option("Layers", True, "layers"),
    "arrows": Option("Convention of the arrows", True),
    "max_error": Option("Largest relative error"),
    "max_tipper_error": Option("Largest error of a tipper"),
    "size": Option("Room for a glyph (m)"),
    "arrow_length": Option("Length of an arrow of 1 (m)"),
    "star_scale": Option("Stars: scale of the rays"),
    "star_range": Option("Stars: range of the rays (S/m)"),
    "star_first_depth": Option("Stars: first depth (m)"),
    "star_per_decade": Option("Stars: depths in a decade"),
    "star_depths": Option("Stars: number of depths"),
    "star_rays": Option("Stars: number of rays"),
    "star_weight": Option("Stars: exponent of the weight"),
    "geopackage": Option("GeoPackage from mtgis", True, "file", "GeoPackage (*.gpkg)"),
    "period": Option("Periods (s), such as 1,10", True),
    "depth": Option("Depths (m), such as 1000,5000", True),
    "figure layers": Option("Layers, such as stars,induction_arrows", True),
    "basemap": Option("Base maps", True, "files"),
    "colour_by": Option("Field that colours the base maps", True),
    "basemap_opacity": Option("Opacity of the base maps"),
    "extent": Option("West, south, east, north"),
    "labels": Option("Station names"),
    "profiles": Option("Stacked self-potential profiles"),
    "strike": Option("Strike of the profiles' axes (°)"),
    "title": Option("Title", True),
    "dpi": Option("Resolution (dpi)"),
    "format": Option("Format", True),
    "table": Option("Steps or points", True, "file", _TABLES),
    "nodes": Option("Nodes", True, "file", _TABLES),
    "sp crs": Option("CRS of the map and of the coordinates", True, "crs"),
    "table_crs": Option("CRS of the tables, if it is another", False, "crs"),
    "column": Option("COLUMN=HEADING, one a line"),
    "north": Option("North of the bearings"),
    "year": Option("Year of the survey"),
    "leapfrog": Option("Leapfrogging electrodes"),
    "wiggles": Option("Direction of the wiggles"),
    "reading_error_mv": Option("Error of a reading (mV)"),
    "strike_deg": Option("Strike (° from true north)", True),
    "wiggle_scale": Option("Scale of the wiggles (m for 1 mV)"),
    "wiggle_base_mv": Option("Base of the wiggles (mV)"),
    "min_amplitude_mv": Option("Least amplitude of a minimum (mV)"),
    "contour_mv": Option("Contour interval (mV)"),
    "pixel_m": Option("Pixel (m)"),
    "blank_m": Option("Reach of the raster (m)"),
    "stretch": Option("Stretch along the strike"),
    "cell": Option("Cell size (m)", True),
    "rotation": Option("Rotation (° from grid north)", True),
    "elevation": Option("Elevation raster", False, "file"),
    "force": Option("Replace the model file"),
    "model": Option("Model file", True, "file", "Model files (*.toml)"),
    "model edit set": Option("KEY=VALUE, one a line", True),
    "model edit output": Option("Grid lines", True, "output"),
    "fill": Option("Filling", True),
    "refine": Option("Split each cell by"),
    "set": Option("Overrides KEY=VALUE, one a line"),
    "survey": Option("Another survey", False, "files"),
    "no_survey": Option("Export the grid alone"),
    "pixel": Option("Pixel (m)"),
    "conductance": Option("Depths of the conductance (m)"),
    "grid": Option("Grid file", True, "file"),
    "data": Option("Its ModEM data file", True, "file"),
    "model import crs": Option("CRS (empty: the grid's, or UTM)", True, "crs"),
    "model import format": Option("Format"),
    "grid_rotation": Option("With the origin: X axis (° from grid north)"),
    "origin": Option("Easting and northing of X = Y = 0"),
    "model response model": Option("Model file or grid file", True, "file"),
    "model response survey": Option("Stations (empty: the model file's)", True, "files"),
    "model response series": Option("Series KEY=A,B, one a line"),
    "model response data": Option("ModEM data file of a grid file", False, "file"),
    "model response crs": Option("CRS of a grid file's origin", False, "crs"),
    "second_grid": Option("Second grid: a factor, or a file"),
    "estimate": Option("Only estimate time and memory", True),
    "workers": Option("Processes"),
    "scheduler": Option("Address of a Dask scheduler"),
    "tolerance": Option("Tolerance"),
    "max_iterations": Option("Most iterations"),
    "store": Option("Folder that keeps the solves", False, "folder"),
    "sheet": Option("Sheet file", True, "file", "Sheet files (*.toml)"),
    "thinsheet survey": Option("Stations (empty: the file's)", True, "files"),
    "compare inputs": Option("Observed survey", True, "inputs"),
    "compare modelled": Option("Response", True, "file", name="MODELLED"),
    "plot modelled": Option("Response, drawn as lines", True, "file"),
    "compare layers": Option("Layers, such as stars,induction_arrows"),
    "compare error_floor": Option("Least relative error"),
    "tipper_error_floor": Option("Least error of a tipper"),
    "static_shift": Option("Allow for static shift", True),
    "process series": Option("Time series", True, "file", _SERIES),
    "position": Option("Latitude, longitude", True),
    "process elevation": Option("Elevation (m)"),
    "process station": Option("Station (empty: the file's name)", True),
    "figure": Option("Figure of the series and coherences", True, "output", _FIGURES),
    "columns": Option("Columns, such as hx,hy,hz,ex,ey", True),
    "rate": Option("Samples a second", True),
    "start": Option("Time of the first sample"),
    "scale": Option("CHANNEL=FACTOR, one a line"),
    "missing": Option("Number that stands for a gap"),
    "marks": Option("Marks", True, "file", _TABLES),
    "h_azimuth": Option("Magnetometer (° from north)"),
    "process e_azimuth": Option("Electrodes from the magnetometer (°)"),
    "remote": Option("Remote reference", True, "file", _SERIES),
    "remote_columns": Option("Columns of the remote"),
    "remote_start": Option("Time of the remote's first sample"),
    "window": Option("Samples in a window"),
    "min_coherence": Option("Least coherence"),
    "robust": Option("Robust weights"),
    "find_peaks": Option("Bridge unmarked peaks"),
}
