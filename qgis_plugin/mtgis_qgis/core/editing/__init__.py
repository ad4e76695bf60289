"""The curve editor without its widgets: soundings, changes to the edits, and their file."""
