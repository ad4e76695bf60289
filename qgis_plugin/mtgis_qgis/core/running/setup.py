"""Build the private Python environment. This is the plugin's only use of the network."""

from __future__ import annotations

import shutil
from collections.abc import Sequence

from ..contract import READER_REQUIREMENTS, REQUIREMENTS, SOLVER_REQUIREMENTS
from ..errors import CancelledError, PluginError, log
from .library import forget_python, problem_of
from .process import Monitor, run_process
from .pythons import Python, bases, private_folder, private_python

_MAKE_VENV = """
import sys, venv
if sys.version_info < (3, 11):
    sys.exit("it is Python " + sys.version.split()[0])
import ensurepip
venv.create(sys.argv[1], with_pip=True, clear=True, symlinks=sys.platform != "win32")
"""


def set_up(monitor: Monitor) -> Python:
    """Install what mtgis needs. After a failure, an earlier environment is as it was."""
    folder, python = private_folder(), private_python()
    earlier = folder.with_name("venv-earlier")
    shutil.rmtree(earlier, ignore_errors=True)
    try:
        if folder.exists():  # an environment cannot be built elsewhere and moved
            folder.rename(earlier)
    except OSError as error:
        raise PluginError(f"{folder} cannot be replaced: {error.strerror}") from None
    try:
        _make_environment(monitor)
        # Without wheels, pip would try to compile GDAL's bindings, and fail obscurely.
        install = ["-m", "pip", "install", "--only-binary=:all:", "--no-input", *REQUIREMENTS]
        # The solver's compiler has no wheels for a new Python at first; all else can do without.
        lacking = _failure(python, install + SOLVER_REQUIREMENTS, monitor)
        problem = lacking and _failure(python, install, monitor)
        if lacking and not problem:
            monitor.message(
                "warning", f"3D responses cannot be computed, as emg3d failed: {lacking}"
            )
        if problem:
            raise PluginError(
                f"the packages could not be installed: {problem}. Check the connection, and any "
                "proxy in HTTPS_PROXY; the Log Messages panel has all that pip said"
            )
        if lacking := _failure(python, install + READER_REQUIREMENTS, monitor):
            monitor.message("warning", f"MTH5, Phoenix, ZEN and miniSEED cannot be read: {lacking}")
        monitor.progress("Checking the packages", None)
        problem = problem_of(python, monitor)
        if problem:
            raise PluginError(f"the new environment will not do: {problem}")
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        if earlier.exists():
            earlier.rename(folder)
        raise
    finally:
        forget_python()
    shutil.rmtree(earlier, ignore_errors=True)
    return python


def _make_environment(monitor: Monitor) -> None:
    monitor.progress("Making a private environment", None)
    reasons = []
    for base in bases():
        problem = _failure(base, ["-c", _MAKE_VENV, str(private_folder())], monitor)
        if problem is None:
            return
        reasons.append(f"{base.path}: {problem}")
    raise PluginError(
        "the set-up needs Python 3.11 or newer with its venv module. Install Python, or on Debian "
        f"and Ubuntu the package python3-venv, and try again. {'; '.join(reasons)}"
    )


def _failure(python: Python, arguments: Sequence[str], monitor: Monitor) -> str | None:
    """Run a step, and return its last words if it fails."""
    lines = []

    def take(line: str) -> None:
        if line.strip():
            lines.append(line.strip())
        if line.startswith(("Collecting", "Installing")):
            monitor.progress(line.split(" (")[0].split(":")[0], None)

    try:
        status = run_process([python.path, *arguments], python.environment, monitor, take)
    except CancelledError:
        raise
    except PluginError as error:
        return str(error)
    if status == 0:
        return None
    log("\n".join(lines))
    return lines[-1] if lines else f"it ended with the status {status}"
