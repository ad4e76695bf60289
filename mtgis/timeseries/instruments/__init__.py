"""The loggers' files: a module for each, which gives the `Piece`s of samples in a file."""
