"""Run a script in the real QGIS program, with the plugin's ZIP installed in a clean profile.

    python in_qgis.py PLUGIN.zip SCRIPT.py [ARGUMENT...]

The tests, the sample project, the screenshots and a benchmark are made this way. The exit status
is the script's, or that of QGIS if it then fails to close. The window is on a virtual screen, so it
needs Linux with Xvfb. MTGIS_QGIS names another program than ``qgis``.
"""

import faulthandler
import json
import os
import runpy
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

#: QGIS is to ask nothing of the user, and nothing of the network.
SETTINGS = """\
[app]
plugin_installer\\checkOnStart=false
news-feed\\items\\httpsfeedqgisorg\\disabled=true
[plugins]
automatically-check-for-updates=false
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[qgis]
checkVersion=false
askToSaveProjectChanges=false
warnOldProjectVersion=false
[PythonPlugins]
processing=true
MetaSearch=false
db_manager=false
grassprovider=false
sagaprovider=false
otbprovider=false
"""


def outside(plugin: str, *arguments: str) -> int:
    """Start QGIS, and return the status."""
    with tempfile.TemporaryDirectory(prefix="mtgis Prüfung ") as folder:
        settings = Path(folder, "profiles/default/QGIS/QGIS3.ini")
        settings.parent.mkdir(parents=True)
        settings.write_text(SETTINGS, encoding="utf-8")
        start, status = Path(folder, "start.py"), Path(folder, "status")
        job = [str(Path(plugin).resolve()), str(status), *arguments]
        start.write_text(
            f"import runpy; runpy.run_path({str(Path(__file__).resolve())!a})['inside'](*{job!a})"
        )
        program = os.environ.get("MTGIS_QGIS", "qgis")
        options = ["--nologo", "--noversioncheck", "--lang", "en", "--profiles-path", folder]
        screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24"]
        ours = {"QT_QPA_PLATFORM": "xcb", "XDG_RUNTIME_DIR": folder, "LC_ALL": "C.UTF-8"}
        # QGIS would take an active virtual environment's Python for its own.
        ours["PATH"] = f"/usr/bin:{os.environ['PATH']}"
        process = subprocess.run(
            [*screen, program, *options, "--code", start], env=os.environ | ours
        )
        return (json.loads(status.read_text()) if status.exists() else 1) or process.returncode


def inside(plugin: str, status: str, *arguments: str) -> None:
    """Once the window is up: install the plugin, run the script, and close QGIS."""
    import pyplugin_installer
    from qgis.PyQt.QtCore import QTimer
    from qgis.utils import iface

    def run() -> None:
        code = 0
        faulthandler.enable()
        pyplugin_installer.instance().installFromZipFile(plugin)
        sys.path.append(str(Path(__file__).parent))
        from driving import close_project

        try:
            sys.argv = list(arguments)
            runpy.run_path(arguments[0], run_name="__main__")
        except SystemExit as end:
            code = int(end.code or 0)
        except Exception:  # noqa: BLE001 (QGIS would wait with a dialog)
            traceback.print_exc()
            code = 1
        sys.stdout.flush()
        Path(status).write_text(json.dumps(code))
        close_project()
        QTimer.singleShot(0, iface.actionExit().trigger)

    QTimer.singleShot(500, run)


if __name__ == "__main__":
    sys.exit(outside(*sys.argv[1:]))
