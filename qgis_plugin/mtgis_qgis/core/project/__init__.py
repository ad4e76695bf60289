"""The QGIS project: its layers, their files, the view and the stored entries."""
