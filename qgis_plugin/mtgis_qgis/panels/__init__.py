"""The dock, a file for each of its tabs, and their widgets."""
