"""Keep each survey's layers in step with its table of edits."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from ..core.editing.ledger import Ledger
from ..core.errors import PluginError
from ..core.project.release import Release
from ..core.project.sources import file_of, is_compared, layers_of, manifest_of, stamp_of
from ..core.project.tree import load, sources_in
from ..core.running.calls import Call
from ..core.running.process import Monitor
from ..core.shared import catalog
from .session import Session

#: The layers that an edit may add to a survey.
_FROM_EDITS = ("static_shifts", *catalog.EDIT_TABLES)


class Follower:
    """The layers are made anew in a copy of their file, so the map stays in use meanwhile."""

    def __init__(self, session: Session) -> None:
        self.session = session
        #: Whether files are being swapped, and the selection is not the user's doing.
        self.is_swapping = False
        self._ledgers: dict[Path, Ledger] = {}
        #: By GeoPackage: the state of both files that was last taken up.
        self._tried: dict[Path, object] = {}
        self._waiting: set[Path] = set()
        session.restored.connect(self._forget)
        session.jobs.idle.connect(self._waiting.clear)
        session.changed.connect(session.guarded(self._look))

    def _forget(self) -> None:
        self._ledgers, self._tried = {}, {}

    def ledger(self, geopackage: Path) -> Ledger:
        """Return a survey's edits as they are on the disk."""
        ledger = self._ledgers.setdefault(geopackage, Ledger(geopackage))
        ledger.refresh()
        return ledger

    def _look(self) -> None:
        """Find the tables that another program has changed, or that a crash has left ahead."""
        if not self.session.jobs.is_busy:
            surveys = layers_of(self.session.project, "stations")
            for path in filter(None, (file_of(each) for each in surveys if not is_compared(each))):
                self.follow(path)

    def follow(self, geopackage: Path) -> None:
        """Queue an update if one is needed, so that every later job sees the present edits."""
        table = self._ledgers.setdefault(geopackage, Ledger(geopackage)).path
        state = stamp_of(table), stamp_of(geopackage)
        if not state[0] or self._tried.get(geopackage) == state or geopackage in self._waiting:
            return
        self._tried[geopackage] = state
        if "soundings" in manifest_of(geopackage) and (
            self.ledger(geopackage).is_ahead or self.session.jobs.is_busy
        ):
            self._waiting.add(geopackage)
            work, done = partial(self._update, geopackage, table), partial(self._swap, geopackage)
            self.session.start("Applying the edits", work, done, quiet=True)

    def _update(self, path: Path, table: Path, monitor: Monitor) -> tuple[Path, object]:
        self._waiting.discard(path)
        copy, stamp = path.with_name(f".mtgis-{os.getpid()}-{path.name}"), stamp_of(path)
        try:
            # Its notes are those of the first map, with other counts after each edit.
            values = {"INPUT": path, "OUTPUT": copy, "EDITS": table}
            Call("update", values, {}).run(monitor, with_notes=False)
            if monitor.cancelled():
                copy.unlink()
        except BaseException:
            with suppress(OSError):
                copy.unlink()
            raise
        return copy, stamp

    def _swap(self, path: Path, result: tuple[Path, object]) -> None:
        (copy, stamp), project = result, self.session.project
        try:
            if copy.exists() and stamp == stamp_of(path):  # else the next look starts anew
                with self._keeping_selection(path):
                    release = Release(project, [path])
                    try:
                        if Path(f"{path}-wal").exists():
                            raise PluginError(f"{path.name} is open in another program; close it")
                        copy.replace(path)
                    finally:
                        release.restore()
                new = sources_in([path], "survey")
                load(project, (each for each in new if each.kind in _FROM_EDITS))
        finally:
            copy.unlink(missing_ok=True)

    @contextmanager
    def _keeping_selection(self, path: Path) -> Iterator[None]:
        layers = [
            each for each in layers_of(self.session.project, "stations") if file_of(each) == path
        ]
        chosen = [{row["station"] for row in layer.selectedFeatures()} for layer in layers]
        self.is_swapping = True
        try:
            yield
        finally:
            for layer, names in zip(layers, chosen):
                rows = layer.getFeatures() if names and layer.isValid() else ()
                layer.selectByIds([row.id() for row in rows if row["station"] in names])
            self.is_swapping = False
