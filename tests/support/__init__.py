"""Synthetic earths, files and recordings that the tests share."""
