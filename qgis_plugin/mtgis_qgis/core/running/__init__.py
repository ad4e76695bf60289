"""Running mtgis: the Python for it, its process, and the background jobs."""
