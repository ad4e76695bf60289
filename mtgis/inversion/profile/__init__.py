"""The smooth 2D inversion: from a survey and a line to a resistivity section."""
