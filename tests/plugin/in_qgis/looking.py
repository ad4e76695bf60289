"""What the tests see of the map, the panel and the files."""

import math
import os
import re
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from driving import dock, layer, settle
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRectangle
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor
from qgis.utils import iface

SAMPLE = Path(__file__).resolve().parents[3] / "sample_project"
CENTRE = (4485000, 5558000)


def render(layers=None, extent=None, size=400):
    """Return the image and the labels of the canvas, or of some of its layers."""
    settle()
    settings = QgsMapSettings(iface.mapCanvas().mapSettings())
    settings.setExpressionContext(iface.mapCanvas().createExpressionContext())
    if layers:
        settings.setLayers(layers)
    if extent:
        settings.setOutputSize(QSize(size, size))
        settings.setExtent(extent)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    assert not job.errors()
    results = job.takeLabelingResults()
    labels = {label.labelText for label in results.labelsWithinRect(settings.visibleExtent())}
    return job.renderedImage(), labels


def around(point, reach):
    return QgsRectangle(point[0] - reach, point[1] - reach, point[0] + reach, point[1] + reach)


def station(name):
    (feature,) = layer("Stations").getFeatures(f"station = '{name}'")
    return tuple(feature.geometry().asPoint())


def dark_pixels(image, skipped_rows=0):
    """Return the steps east and north from the image's centre to its nearly black pixels."""
    return [
        (x + 0.5 - image.width() / 2, image.height() / 2 - y - 0.5)
        for x in range(image.width())
        for y in range(skipped_rows, image.height())
        if QColor(image.pixel(x, y)).value() < 90
    ]


def drawn_arrow(arrows, name):
    """Return the azimuth and the length in m of a station's real arrow, from its pixels."""
    alone = arrows.clone()
    alone.setSubsetString(f"station = '{name}' AND part = 'real'")
    alone.setLabelsEnabled(False)
    pixels = dark_pixels(render([alone], around(station(name), 20000), 800)[0])
    east, north = map(sum, zip(*pixels))
    return math.degrees(math.atan2(east, north)) % 360, 50 * max(math.hypot(*p) for p in pixels)


def angle_between(first, second):
    return abs((first - second + 180) % 360 - 180)


def bar():
    """Return the message bar's text."""
    item = iface.messageBar().currentItem()
    return item.text() if item else ""


def take_error():
    """Return the one error that the panel shows, which the message bar must show too."""
    (error,) = (text for kind, text in dock().activity.messages if kind == "error")
    assert bar()
    assert "Traceback" not in error
    dock().session.began.emit()
    return error


def messages(kind):
    return " ".join(text for each, text in dock().activity.messages if each == kind)


def query(path, statement):
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
        return database.execute(statement).fetchall()


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def open_files():
    found = set()
    for link in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            found.add(link.readlink())
    return found


def children():
    """Return the command lines of QGIS's child processes."""
    found = []
    for status in Path("/proc").glob("[0-9]*/status"):
        with suppress(OSError):
            if re.search(rf"^PPid:\s+{os.getpid()}$", status.read_text(), re.MULTILINE):
                found.append(status.with_name("cmdline").read_text())
    return found


def modem_cells(path):
    """Return a ModEM grid's resistivities by (north, east, down), each counted from 0."""
    words = path.read_text().split("\n", 1)[1].split()
    north, east, down = map(int, words[:3])
    values = iter(words[5 + north + east + down :])
    return {
        (i, j, k): math.exp(float(next(values)))
        for k in range(down)
        for j in range(east)
        for i in reversed(range(north))
    }


def key_text():
    """Return all that the key says, as one text."""
    return " ".join(text.text for text in dock().view.key.picture.drawing.texts)
