"""The tables of searches: for an optimum, and for a size."""
