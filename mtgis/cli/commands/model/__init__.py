"""Turn drawn bodies into 3D grids and responses, and map grids."""
