"""Stations in one frame and unit: finding, reading, mending and writing them."""
