"""Digitised bodies in a layered background, and the 3D grids that are filled with them."""
