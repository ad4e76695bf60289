"""Compute and invert 2D sections."""
