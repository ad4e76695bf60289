"""How maps look: colours, scales, keys, pages, and QGIS's styles, layouts and projects.

The figures, the written files and the plugin all take them from here. The plugin's ZIP has a copy
that runs in QGIS's own Python, so this package keeps to Python 3.9, to the standard library and to
relative imports.
"""
