"""Self-potential surveys, from the field book to map layers."""
