"""Two-dimensional earths and their responses. x is along the strike, y to its right, and z down."""
