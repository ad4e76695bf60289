"""Write the plugin's ZIP. This runs ``tools/build_plugin.py``, under its released name."""

import runpy
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tools"))
runpy.run_module("build_plugin", run_name="__main__")
