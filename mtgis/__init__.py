"""Magnetotelluric surveys as styled, georeferenced map layers.

The whole public API is here. Each name is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from mtgis.base.version import __version__ as __version__

_MODULES = {
    "layers.catalog": ("LAYERS", "LayerType"),
    "figures.demo": ("write_demo",),
    "errors": (
        "DataError",
        "MissingExtraError",
        "CombinedError",
        "ConvergenceError",
        "WorkerError",
        "MtgisError",
        "MtgisNotice",
        "MtgisWarning",
        "NoStationError",
        "OutputError",
        "SkippedWarning",
        "UsageError",
    ),
    "figures.maps": ("map_figure", "save_figure"),
    "figures.stacked_profiles": ("profile_figure",),
    "geo.vectors": ("read_layers",),
    "survey.reading": ("read_survey",),
    "layers.building": ("LazyLayers", "make_layer", "make_layers"),
    "layers.options": ("MapOptions",),
    "model.description": ("Model", "read_model"),
    "model.editing": ("edit_model",),
    "model.exporting": ("check_grid", "model_survey", "write_grid"),
    "model.filling": ("fill_grid",),
    "model.grid": ("Grid", "GridModel"),
    "model.importing": ("read_grid",),
    "model.modem_inputs": ("DataOptions",),
    "geo.placement": ("Placement",),
    "model.proposal": ("write_new_model",),
    "model.slices": ("grid_lines", "write_slices"),
    "outputs.layers": ("write_layers",),
    "survey.writing": ("interpolate_survey", "write_survey"),
    "survey.samples": ("default_periods",),
    "selfpotential.layers": (
        "SelfPotentialMap",
        "SelfPotentialOptions",
        "map_self_potential",
        "write_self_potential",
    ),
    "selfpotential.reading": ("read_self_potential",),
    "selfpotential.survey": ("SelfPotential",),
    "survey.stations": ("Station", "Survey"),
    "tensor.algebra": ("rotated_impedance", "rotated_tipper"),
    "tensor.arrows": ("induction_arrow",),
    "tensor.ellipses": (
        "Ellipse",
        "conductivity_ellipse",
        "phase_tensor",
        "phase_tensor_ellipse",
        "resistivity_ellipse",
        "resistivity_tensor",
    ),
    "tensor.sounding": ("apparent_resistivity", "bostick_depth", "phase", "rho_star"),
    "tensor.stars": ("StarGrid", "Stars", "conductivity_stars"),
    "tensor.strike": ("bahr_skew", "bahr_strike", "swift_skew", "swift_strike"),
    "figures.section": ("section_figure",),
    "figures.station": ("station_figure",),
    "survey.merging": ("merge_runs",),
    "outputs.interpolated": ("write_quantity_map",),
    "survey.undistorted": ("undistorted_survey",),
    "tensor.directions": (
        "PreferredDirections",
        "TelluricVectors",
        "preferred_directions",
        "telluric_vectors",
        "unpolarised_spectra",
    ),
    "tensor.ellipse_errors": ("EllipseErrors", "ellipse_errors"),
    "tensor.groom_bailey": ("Decomposition", "groom_bailey"),
    "tensor.hauck": ("Distortion", "hauck_distortion", "undistorted_impedance"),
    "tensor.layered": ("LayeredModels", "layered_impedance", "needed_thickness"),
    "tensor.states": ("States", "eggers_states", "latorraca_states"),
    "tensor.station_models": ("StationModels", "station_models"),
    "forward.anisotropic": (
        "AnisotropicLayer",
        "anisotropic_impedance",
    ),
    "forward.thin_sheet": (
        "ThinSheet",
        "thin_sheet_response",
    ),
    "forward.sheet_file": (
        "SheetModel",
        "read_sheet",
        "sheet_response",
    ),
    "forward.solving": (
        "Cost",
        "SolverOptions",
    ),
    "forward.response": (
        "model_response",
        "model_responses",
        "response_cost",
    ),
    "forward.misfit": (
        "Comparison",
        "MisfitOptions",
        "compare_surveys",
        "response_difference",
    ),
    "forward.comparison_layers": ("comparison_layers",),
    "figures.recording": ("recording_figure",),
    "timeseries.marks": ("Mark", "read_marks"),
    "timeseries.options": ("ProcessingOptions",),
    "timeseries.processing": ("ProcessedRecording", "process_recording"),
    "timeseries.reading": ("read_recording", "read_remote"),
    "timeseries.recording": ("Recording",),
    "timeseries.writing": ("write_processed",),
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}

if TYPE_CHECKING:
    from mtgis.errors import CombinedError as CombinedError
    from mtgis.errors import ConvergenceError as ConvergenceError
    from mtgis.errors import DataError as DataError
    from mtgis.errors import MissingExtraError as MissingExtraError
    from mtgis.errors import MtgisError as MtgisError
    from mtgis.errors import MtgisNotice as MtgisNotice
    from mtgis.errors import MtgisWarning as MtgisWarning
    from mtgis.errors import NoStationError as NoStationError
    from mtgis.errors import OutputError as OutputError
    from mtgis.errors import SkippedWarning as SkippedWarning
    from mtgis.errors import UsageError as UsageError
    from mtgis.errors import WorkerError as WorkerError
    from mtgis.figures.demo import write_demo as write_demo
    from mtgis.figures.maps import map_figure as map_figure
    from mtgis.figures.maps import save_figure as save_figure
    from mtgis.figures.recording import recording_figure as recording_figure
    from mtgis.figures.section import section_figure as section_figure
    from mtgis.figures.stacked_profiles import profile_figure as profile_figure
    from mtgis.figures.station import station_figure as station_figure
    from mtgis.forward.anisotropic import AnisotropicLayer as AnisotropicLayer
    from mtgis.forward.anisotropic import anisotropic_impedance as anisotropic_impedance
    from mtgis.forward.comparison_layers import comparison_layers as comparison_layers
    from mtgis.forward.misfit import Comparison as Comparison
    from mtgis.forward.misfit import MisfitOptions as MisfitOptions
    from mtgis.forward.misfit import compare_surveys as compare_surveys
    from mtgis.forward.misfit import response_difference as response_difference
    from mtgis.forward.response import model_response as model_response
    from mtgis.forward.response import model_responses as model_responses
    from mtgis.forward.response import response_cost as response_cost
    from mtgis.forward.sheet_file import SheetModel as SheetModel
    from mtgis.forward.sheet_file import read_sheet as read_sheet
    from mtgis.forward.sheet_file import sheet_response as sheet_response
    from mtgis.forward.solving import Cost as Cost
    from mtgis.forward.solving import SolverOptions as SolverOptions
    from mtgis.forward.thin_sheet import ThinSheet as ThinSheet
    from mtgis.forward.thin_sheet import thin_sheet_response as thin_sheet_response
    from mtgis.geo.placement import Placement as Placement
    from mtgis.geo.vectors import read_layers as read_layers
    from mtgis.layers.building import LazyLayers as LazyLayers
    from mtgis.layers.building import make_layer as make_layer
    from mtgis.layers.building import make_layers as make_layers
    from mtgis.layers.catalog import LAYERS as LAYERS
    from mtgis.layers.catalog import LayerType as LayerType
    from mtgis.layers.options import MapOptions as MapOptions
    from mtgis.model.description import Model as Model
    from mtgis.model.description import read_model as read_model
    from mtgis.model.editing import edit_model as edit_model
    from mtgis.model.exporting import check_grid as check_grid
    from mtgis.model.exporting import model_survey as model_survey
    from mtgis.model.exporting import write_grid as write_grid
    from mtgis.model.filling import fill_grid as fill_grid
    from mtgis.model.grid import Grid as Grid
    from mtgis.model.grid import GridModel as GridModel
    from mtgis.model.importing import read_grid as read_grid
    from mtgis.model.modem_inputs import DataOptions as DataOptions
    from mtgis.model.proposal import write_new_model as write_new_model
    from mtgis.model.slices import grid_lines as grid_lines
    from mtgis.model.slices import write_slices as write_slices
    from mtgis.outputs.interpolated import write_quantity_map as write_quantity_map
    from mtgis.outputs.layers import write_layers as write_layers
    from mtgis.selfpotential.layers import SelfPotentialMap as SelfPotentialMap
    from mtgis.selfpotential.layers import SelfPotentialOptions as SelfPotentialOptions
    from mtgis.selfpotential.layers import map_self_potential as map_self_potential
    from mtgis.selfpotential.layers import write_self_potential as write_self_potential
    from mtgis.selfpotential.reading import read_self_potential as read_self_potential
    from mtgis.selfpotential.survey import SelfPotential as SelfPotential
    from mtgis.survey.merging import merge_runs as merge_runs
    from mtgis.survey.reading import read_survey as read_survey
    from mtgis.survey.samples import default_periods as default_periods
    from mtgis.survey.stations import Station as Station
    from mtgis.survey.stations import Survey as Survey
    from mtgis.survey.undistorted import undistorted_survey as undistorted_survey
    from mtgis.survey.writing import interpolate_survey as interpolate_survey
    from mtgis.survey.writing import write_survey as write_survey
    from mtgis.tensor.algebra import rotated_impedance as rotated_impedance
    from mtgis.tensor.algebra import rotated_tipper as rotated_tipper
    from mtgis.tensor.arrows import induction_arrow as induction_arrow
    from mtgis.tensor.directions import PreferredDirections as PreferredDirections
    from mtgis.tensor.directions import TelluricVectors as TelluricVectors
    from mtgis.tensor.directions import preferred_directions as preferred_directions
    from mtgis.tensor.directions import telluric_vectors as telluric_vectors
    from mtgis.tensor.directions import unpolarised_spectra as unpolarised_spectra
    from mtgis.tensor.ellipse_errors import EllipseErrors as EllipseErrors
    from mtgis.tensor.ellipse_errors import ellipse_errors as ellipse_errors
    from mtgis.tensor.ellipses import Ellipse as Ellipse
    from mtgis.tensor.ellipses import conductivity_ellipse as conductivity_ellipse
    from mtgis.tensor.ellipses import phase_tensor as phase_tensor
    from mtgis.tensor.ellipses import phase_tensor_ellipse as phase_tensor_ellipse
    from mtgis.tensor.ellipses import resistivity_ellipse as resistivity_ellipse
    from mtgis.tensor.ellipses import resistivity_tensor as resistivity_tensor
    from mtgis.tensor.groom_bailey import Decomposition as Decomposition
    from mtgis.tensor.groom_bailey import groom_bailey as groom_bailey
    from mtgis.tensor.hauck import Distortion as Distortion
    from mtgis.tensor.hauck import hauck_distortion as hauck_distortion
    from mtgis.tensor.hauck import undistorted_impedance as undistorted_impedance
    from mtgis.tensor.layered import LayeredModels as LayeredModels
    from mtgis.tensor.layered import layered_impedance as layered_impedance
    from mtgis.tensor.layered import needed_thickness as needed_thickness
    from mtgis.tensor.sounding import apparent_resistivity as apparent_resistivity
    from mtgis.tensor.sounding import bostick_depth as bostick_depth
    from mtgis.tensor.sounding import phase as phase
    from mtgis.tensor.sounding import rho_star as rho_star
    from mtgis.tensor.stars import StarGrid as StarGrid
    from mtgis.tensor.stars import Stars as Stars
    from mtgis.tensor.stars import conductivity_stars as conductivity_stars
    from mtgis.tensor.states import States as States
    from mtgis.tensor.states import eggers_states as eggers_states
    from mtgis.tensor.states import latorraca_states as latorraca_states
    from mtgis.tensor.station_models import StationModels as StationModels
    from mtgis.tensor.station_models import station_models as station_models
    from mtgis.tensor.strike import bahr_skew as bahr_skew
    from mtgis.tensor.strike import bahr_strike as bahr_strike
    from mtgis.tensor.strike import swift_skew as swift_skew
    from mtgis.tensor.strike import swift_strike as swift_strike
    from mtgis.timeseries.marks import Mark as Mark
    from mtgis.timeseries.marks import read_marks as read_marks
    from mtgis.timeseries.options import ProcessingOptions as ProcessingOptions
    from mtgis.timeseries.processing import ProcessedRecording as ProcessedRecording
    from mtgis.timeseries.processing import process_recording as process_recording
    from mtgis.timeseries.reading import read_recording as read_recording
    from mtgis.timeseries.reading import read_remote as read_remote
    from mtgis.timeseries.recording import Recording as Recording
    from mtgis.timeseries.writing import write_processed as write_processed
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'mtgis' has no attribute {name!r}")
        return getattr(import_module(f"mtgis.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
