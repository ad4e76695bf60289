"""Run this folder's tests in the QGIS that `tools/in_qgis.py` has started."""

import os
import sys
from pathlib import Path

sys.path += filter(None, [os.environ.get("MTGIS_PYTEST_PATH")])
os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"

import pytest

HERE = Path(__file__).resolve().parent
options = ["-c", os.devnull, f"--rootdir={HERE}", f"--confcutdir={HERE}", "-pno:cacheprovider"]
sys.exit(pytest.main([*options, "-ra", "--tb=short", "--capture=sys", str(HERE), *sys.argv[1:]]))
