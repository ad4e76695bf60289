"""The Python interpreters that might run mtgis, each with the environment that it needs."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsApplication, QgsSettings

SETTING = "mtgis/python"

#: These point into QGIS, and would mix its libraries into another Python's; or make pip install
#: elsewhere.
_QGIS_ONLY = {
    "PYTHONHOME", "PYTHONPATH", "PYTHONEXECUTABLE", "PYTHONSTARTUP", "PYTHONUSERBASE",
    "__PYVENV_LAUNCHER__", "PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH",
    "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "DYLD_FRAMEWORK_PATH", "DYLD_FALLBACK_LIBRARY_PATH",
    "PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_USER", "PIP_PYTHON",
}  # fmt: skip


class Python(NamedTuple):
    """An interpreter, and in words where it comes from."""

    path: str
    origin: str

    @property
    def environment(self) -> dict[str, str]:
        """QGIS's variables for its own Python, and a cleaned copy for any other."""
        dropped = {"PYTHONSAFEPATH"} | (set() if self.path == own_python() else _QGIS_ONLY)
        kept = {name: value for name, value in os.environ.items() if name.upper() not in dropped}
        return {**kept, "PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8", "MPLBACKEND": "Agg"}


def own_python() -> str | None:
    """Return QGIS's own Python. On Windows and macOS, `sys.executable` is QGIS itself."""
    prefix, beside = Path(sys.prefix), Path(QgsApplication.applicationDirPath())
    versioned = f"python{sys.version_info.major}.{sys.version_info.minor}"
    places = (
        prefix / "python.exe",
        prefix / "bin" / versioned,
        prefix / "bin/python3",
        beside / "python",
        beside / "bin/python3",
        beside / "python3.exe",
    )
    return next((str(path) for path in places if path.is_file()), None)


def private_folder() -> Path:
    """Return the folder of the private environment. It outlasts an update of the plugin."""
    return Path(QgsApplication.qgisSettingsDirPath(), "mtgis", "venv")


def private_python() -> Python:
    """Return the interpreter of the private environment, which may not exist."""
    inner = "Scripts/python.exe" if sys.platform == "win32" else "bin/python"
    return Python(str(private_folder() / inner), "the plugin's environment")


def candidates() -> list[Python]:
    """Return the interpreters to try, in order."""
    private = private_python()
    found = (
        Python(os.environ.get("MTGIS_PYTHON", ""), "MTGIS_PYTHON"),
        Python(QgsSettings().value(SETTING, "", str), "the chosen Python"),
        private if private_folder().exists() else Python("", ""),
        Python(own_python() or "", "QGIS's Python"),
    )
    return [python for python in found if python.path]


def bases() -> list[Python]:
    """Return the interpreters from which a private environment might be made."""
    names = ("python3.13", "python3.12", "python3.11", "python3", "python", "py")
    on_path = (Python(shutil.which(name) or "", name) for name in names)
    others = [python for python in candidates() if python != private_python()]
    return list({p.path: p for p in (*others, *on_path) if p.path}.values())
