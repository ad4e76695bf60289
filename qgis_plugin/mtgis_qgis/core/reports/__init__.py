"""What is handed over: the GeoPackage, the layout, and their keys."""
