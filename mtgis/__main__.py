"""Run the command line as ``python -m mtgis``."""

from mtgis.cli import main

raise SystemExit(main())
