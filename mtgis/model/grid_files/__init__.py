"""The files in which modelling programs keep a grid of resistivities."""
