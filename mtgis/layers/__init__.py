"""The map layers, a module each: a survey goes in, and a GeoDataFrame comes out."""
