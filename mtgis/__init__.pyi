# The public names. Type checkers read this file, and so does __init__.py.

from mtgis.base.version import __version__ as __version__
from mtgis.errors import (
    CombinedError as CombinedError,
    ConvergenceError as ConvergenceError,
    DataError as DataError,
    MissingExtraError as MissingExtraError,
    MtgisError as MtgisError,
    MtgisNotice as MtgisNotice,
    MtgisWarning as MtgisWarning,
    NoStationError as NoStationError,
    OutputError as OutputError,
    SkippedWarning as SkippedWarning,
    UsageError as UsageError,
    WorkerError as WorkerError,
)
from mtgis.figures.demo import write_demo as write_demo
from mtgis.figures.maps import map_figure as map_figure, save_figure as save_figure
from mtgis.figures.recording import recording_figure as recording_figure
from mtgis.figures.section import section_figure as section_figure
from mtgis.figures.stacked_profiles import profile_figure as profile_figure
from mtgis.figures.station import station_figure as station_figure
from mtgis.forward.anisotropic import (
    AnisotropicLayer as AnisotropicLayer,
    anisotropic_impedance as anisotropic_impedance,
)
from mtgis.forward.comparison_layers import (
    comparison_layers as comparison_layers,
    write_comparison as write_comparison,
)
from mtgis.forward.misfit import (
    Comparison as Comparison,
    MisfitOptions as MisfitOptions,
    compare_surveys as compare_surveys,
    response_difference as response_difference,
)
from mtgis.forward.plans import (
    ResponsePlan as ResponsePlan,
    WrittenResponses as WrittenResponses,
    plan_responses as plan_responses,
)
from mtgis.forward.response import (
    model_response as model_response,
    model_responses as model_responses,
    response_cost as response_cost,
)
from mtgis.forward.sheet_file import (
    SheetModel as SheetModel,
    read_sheet as read_sheet,
    sheet_response as sheet_response,
    write_sheet_response as write_sheet_response,
)
from mtgis.forward.solving import Cost as Cost, SolverOptions as SolverOptions
from mtgis.forward.thin_sheet import (
    ThinSheet as ThinSheet,
    thin_sheet_response as thin_sheet_response,
)
from mtgis.geo.placement import Placement as Placement
from mtgis.geo.vectors import read_layers as read_layers
from mtgis.layers.building import (
    LazyLayers as LazyLayers,
    make_layer as make_layer,
    make_layers as make_layers,
)
from mtgis.layers.catalog import LAYERS as LAYERS, LayerType as LayerType
from mtgis.layers.options import MapOptions as MapOptions
from mtgis.model.description import Model as Model, read_model as read_model
from mtgis.model.editing import edit_model as edit_model
from mtgis.model.exporting import (
    check_grid as check_grid,
    export_model as export_model,
    model_survey as model_survey,
    write_grid as write_grid,
)
from mtgis.model.filling import fill_grid as fill_grid
from mtgis.model.grid import Grid as Grid, GridModel as GridModel
from mtgis.model.importing import load_grid as load_grid, read_grid as read_grid
from mtgis.model.modem_inputs import DataOptions as DataOptions
from mtgis.model.proposal import write_new_model as write_new_model
from mtgis.model.slices import grid_lines as grid_lines, write_slices as write_slices
from mtgis.outputs.interpolated import write_quantity_map as write_quantity_map
from mtgis.outputs.layers import write_layers as write_layers
from mtgis.selfpotential.layers import (
    SelfPotentialMap as SelfPotentialMap,
    SelfPotentialOptions as SelfPotentialOptions,
    map_self_potential as map_self_potential,
    write_self_potential as write_self_potential,
)
from mtgis.selfpotential.reading import read_self_potential as read_self_potential
from mtgis.selfpotential.survey import SelfPotential as SelfPotential
from mtgis.survey.merging import merge_runs as merge_runs
from mtgis.survey.reading import read_survey as read_survey
from mtgis.survey.samples import default_periods as default_periods
from mtgis.survey.stations import Station as Station, Survey as Survey
from mtgis.survey.undistorted import undistorted_survey as undistorted_survey
from mtgis.survey.writing import (
    interpolate_survey as interpolate_survey,
    write_survey as write_survey,
)
from mtgis.tensor.algebra import (
    rotated_impedance as rotated_impedance,
    rotated_tipper as rotated_tipper,
)
from mtgis.tensor.arrows import induction_arrow as induction_arrow
from mtgis.tensor.directions import (
    PreferredDirections as PreferredDirections,
    TelluricVectors as TelluricVectors,
    preferred_directions as preferred_directions,
    telluric_vectors as telluric_vectors,
    unpolarised_spectra as unpolarised_spectra,
)
from mtgis.tensor.ellipse_errors import (
    EllipseErrors as EllipseErrors,
    ellipse_errors as ellipse_errors,
)
from mtgis.tensor.ellipses import (
    Ellipse as Ellipse,
    conductivity_ellipse as conductivity_ellipse,
    phase_tensor as phase_tensor,
    phase_tensor_ellipse as phase_tensor_ellipse,
    resistivity_ellipse as resistivity_ellipse,
    resistivity_tensor as resistivity_tensor,
)
from mtgis.tensor.groom_bailey import Decomposition as Decomposition, groom_bailey as groom_bailey
from mtgis.tensor.hauck import (
    Distortion as Distortion,
    hauck_distortion as hauck_distortion,
    undistorted_impedance as undistorted_impedance,
)
from mtgis.tensor.layered import (
    LayeredModels as LayeredModels,
    layered_impedance as layered_impedance,
    needed_thickness as needed_thickness,
)
from mtgis.tensor.sounding import (
    apparent_resistivity as apparent_resistivity,
    bostick_depth as bostick_depth,
    phase as phase,
    rho_star as rho_star,
)
from mtgis.tensor.stars import (
    StarGrid as StarGrid,
    Stars as Stars,
    conductivity_stars as conductivity_stars,
)
from mtgis.tensor.states import (
    States as States,
    eggers_states as eggers_states,
    latorraca_states as latorraca_states,
)
from mtgis.tensor.station_models import (
    StationModels as StationModels,
    station_models as station_models,
)
from mtgis.tensor.strike import (
    bahr_skew as bahr_skew,
    bahr_strike as bahr_strike,
    swift_skew as swift_skew,
    swift_strike as swift_strike,
)
from mtgis.timeseries.marks import Mark as Mark, read_marks as read_marks
from mtgis.timeseries.options import ProcessingOptions as ProcessingOptions
from mtgis.timeseries.processing import (
    ProcessedRecording as ProcessedRecording,
    process_recording as process_recording,
)
from mtgis.timeseries.reading import read_recording as read_recording, read_remote as read_remote
from mtgis.timeseries.recording import Recording as Recording
from mtgis.timeseries.writing import write_processed as write_processed
