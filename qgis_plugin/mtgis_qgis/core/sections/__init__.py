"""The Section panel without its widgets: the line, what lies along it, and its pictures."""
