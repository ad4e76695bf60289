"""Coordinates, glyph geometry, and the reading and writing of GIS files."""
