"""The sections on searches: for an optimum, and for a size."""
