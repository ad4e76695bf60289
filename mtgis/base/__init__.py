"""Text, files, limits, progress and all-or-nothing writing. Nothing here is about MT."""
