"""The methods, as functions of arrays of tensors, ``(..., 2, 2)``. See docs/conventions.md."""
