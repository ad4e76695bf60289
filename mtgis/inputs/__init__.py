"""From the user's paths, tables and corrections to a `Survey`."""
