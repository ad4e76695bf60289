"""The styles of QGIS, in the dialect of 3.22, which later versions read too."""
