"""The viewer of recordings without its widgets: envelopes, and the table of marks."""
