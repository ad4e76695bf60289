"""A command's options as Processing parameters, and those parameters' values."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameters,
    QgsProcessingParameterString,
    QgsProperty,
)

from ..core.contract import layer_names
from ..core.errors import PluginError
from ..core.running.calls import crs_text

Option = Mapping[str, Any]

#: Stands beside INPUT, because Processing's list of files cannot pick a folder.
FOLDER = {
    "name": "FOLDER",
    "label": "Or a folder of survey files",
    "help": "with its subfolders",
    "kind": "folder",
    "basic": True,
    "required": False,
    "default": None,
}


def choices_of(option: Option) -> list[str]:
    """Return the words among which an option chooses."""
    if option["kind"] == "layers":
        return layer_names("survey")
    return ["yes", "no"] if option["kind"] == "switch" else option["choices"]


class _Choice(QgsProcessingParameterEnum):
    """Takes the command line's words as well as Processing's indices."""

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        words = _words(value)
        known = {*self.options(), *(["all", "default"] if self.allowMultiple() else [])}
        return (bool(words) and set(words) <= known) or super().checkValueIsAcceptable(
            value, context
        )


def _words(value: Any) -> list[str]:
    items = value if isinstance(value, list) else [value]
    if not all(isinstance(item, str) for item in items):
        return []
    words = [word.strip() for item in items for word in item.split(",")]
    return [] if any(word.isdigit() or not word for word in words) else words


def parameter(option: Option) -> QgsProcessingParameterDefinition:
    """Return the parameter for an option."""
    kind, default, optional = option["kind"], option["default"], not option["required"]
    named = (option["name"], option["label"])
    if kind in ("inputs", "files"):
        files = QgsProcessing.SourceType.TypeFile
        result = QgsProcessingParameterMultipleLayers(*named, files, optional=True)
    elif kind == "file":
        result = QgsProcessingParameterFile(*named, optional=optional, fileFilter=option["files"])
    elif kind == "folder":
        folder = QgsProcessingParameterFile.Behavior.Folder
        result = QgsProcessingParameterFile(*named, folder, optional=True)
    elif kind == "output":
        is_main = option["name"] == "OUTPUT"
        result = QgsProcessingParameterFileDestination(
            *named, option["files"], None, optional, is_main
        )
    elif kind == "output_folder":
        result = QgsProcessingParameterFolderDestination(*named)
    elif kind == "line":
        lines = [QgsProcessing.SourceType.TypeVectorLine]
        result = QgsProcessingParameterFeatureSource(*named, lines, optional=True)
    elif kind == "crs":
        result = QgsProcessingParameterCrs(*named, optional=True)
    elif kind == "flag":
        result = QgsProcessingParameterBoolean(*named, False)
    elif kind in ("choice", "switch", "layers"):
        choices = choices_of(option)
        first = choices.index(default) if default else None if optional else 0
        result = _Choice(*named, choices, kind == "layers", first, first is None)
    elif kind in ("number", "integer"):
        types = QgsProcessingParameterNumber.Type
        number = types.Double if kind == "number" else types.Integer
        result = QgsProcessingParameterNumber(*named, number, default, True)
    else:
        result = QgsProcessingParameterString(*named, default, kind == "lines", optional)
    result.setHelp(option["help"])
    if not option["basic"]:
        result.setFlags(result.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return result


def value_of(
    option: Option,
    definition: QgsProcessingParameterDefinition,
    parameters: Mapping[str, Any],
    context: QgsProcessingContext,
) -> Any:
    """Return an option's value as a `Call` takes it, or None where it is not given."""
    kind, given, read = option["kind"], parameters.get(option["name"]), QgsProcessingParameters
    if isinstance(given, QgsProperty):
        given = given.value(context.expressionContext())[0]
    if kind == "choice" and option["required"] and given is None:
        given = 0
    if given is None or given == "" or getattr(given, "isNull", bool)():
        return None
    if isinstance(given, Path):
        given = str(given)
    arguments = (definition, given, context)
    if kind in ("inputs", "files"):
        return read.parameterAsFileList(*arguments)
    if kind in ("output", "output_folder"):
        return read.parameterAsFileOutput(*arguments)
    if kind == "line":
        return _first_line(read.parameterAsSource(*arguments), context)
    if kind == "crs":
        text = given if given in ("utm", "gk") else crs_text(read.parameterAsCrs(*arguments))
        if not text and isinstance(given, str) and given != "ProjectCrs":
            raise PluginError(f"{given!r} is no known CRS; use one such as EPSG:31468")
        return text
    if kind == "flag":
        return read.parameterAsBoolean(*arguments)
    if kind in ("choice", "switch", "layers"):
        choices = choices_of(option)
        words = _words(given) or [choices[index] for index in read.parameterAsEnums(*arguments)]
        if kind == "layers" or not words:
            return words
        return words[0] == "yes" if kind == "switch" else words[0]
    if kind in ("number", "integer"):
        return (read.parameterAsDouble if kind == "number" else read.parameterAsInt)(*arguments)
    if isinstance(given, list):
        return list(map(str, given)) if kind == "lines" else ",".join(map(str, given))
    text = read.parameterAsString(*arguments)
    return [line for line in text.splitlines() if line.strip()] if kind == "lines" else text


def _first_line(source: Any, context: QgsProcessingContext) -> str:
    """Return a layer's first line in longitude and latitude, also if it is not saved yet."""
    request = QgsFeatureRequest().setDestinationCrs(
        QgsCoordinateReferenceSystem("EPSG:4326"), context.transformContext()
    )
    for feature in source.getFeatures(request) if source is not None else ():
        if feature.hasGeometry():
            return QgsGeometry(feature.geometry().constGet().segmentize()).asWkt(8)
    raise PluginError("the layer of the section has no line; draw one, or choose no layer")
