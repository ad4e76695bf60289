"""The table of edits: its rows and its file. The plugin has a copy, so this keeps to Python 3.9."""
