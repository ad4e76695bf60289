"""Fitting models to data: the parts that every inversion shares, and the 2D inversion."""
