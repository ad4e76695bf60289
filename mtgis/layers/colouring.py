"""A user's choice of colours, and the layers that it applies to."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas

from mtgis.cartography.catalog import MODELLED, LayerType
from mtgis.cartography.palette import ARROW_PARTS, Scale
from mtgis.cartography.scales import is_value
from mtgis.errors import UsageError, listed


@dataclass(frozen=True)
class Colouring:
    """`colour` is ``"column"`` or ``"layer=column"``; `parts` are the arrows to show."""

    colour: str | None = None
    limits: Sequence[float] | None = None
    parts: str | None = None

    def __post_init__(self) -> None:
        if self.parts not in (None, "both", *ARROW_PARTS):
            raise UsageError("the arrows' parts must be both, real or imag")
        if self.limits is not None and not (
            len(self.limits) == 2 and -math.inf < self.limits[0] < self.limits[1] < math.inf
        ):
            raise UsageError("the range of the colours needs a low and a higher number")

    @property
    def hidden(self) -> list[str]:
        """The parts of the arrows that are not shown."""
        return [part for part in ARROW_PARTS if self.parts not in (None, "both", part)]

    def column_of(self, layer: LayerType, frame: pandas.DataFrame) -> str | None:
        """Return the chosen column if it is for this layer.

        A bare column is for all layers that have it. Arrows take it only if no ellipse could.
        """
        name, _, column = (self.colour or "").lower().replace(" ", "").rpartition("=")
        is_meant = name == layer.name.removeprefix(MODELLED) or not (
            name or (layer.is_arrow and column.startswith(("azimuth", "rms")))
        )
        return column if is_meant and layer.is_glyph and column in numeric_columns(frame) else None

    def range_of(
        self, layer: LayerType, frame: pandas.DataFrame, first: str
    ) -> Sequence[float] | None:
        """Return the given range, if it is for this layer.

        Without a column it is for the layer named `first`, and its modelled twin.
        """
        if self.colour:
            return self.limits if self.column_of(layer, frame) else None
        return self.limits if layer.name.removeprefix(MODELLED) == first else None

    def check(self, frames: Iterable[tuple[LayerType, pandas.DataFrame]]) -> None:
        """Raise an error if the column is for none of these layers."""
        symbols = [(layer, frame) for layer, frame in frames if layer.is_glyph]
        if self.colour and not any(self.column_of(*each) for each in symbols):
            offers = (
                f"{layer.name} has {listed(numeric_columns(frame, errors=False), 12)}"
                for layer, frame in symbols
                if not layer.is_modelled
            )
            raise UsageError(
                f"there is no column of numbers {self.colour!r} to colour by; {'; '.join(offers)}"
            )


def first_classed(layers: Iterable[LayerType]) -> str:
    """Return the name of the first layer that has classes of colour."""
    return next((layer.name for layer in layers if isinstance(layer.colours, Scale)), "")


def numeric_columns(frame: pandas.DataFrame, errors: bool = True) -> list[str]:
    """Return the columns that may colour a layer."""
    kinds = frame.dtypes.items()
    return [
        name
        for name, kind in kinds
        if getattr(kind, "kind", "O") in "fi" and is_value(name) and (errors or "error" not in name)
    ]
