"""Fit 3D models to a survey: drawn bodies by their sizes, or the whole grid smoothly."""
