"""Where a light's pixels are in space, and how a row or a grid is laid over them."""
