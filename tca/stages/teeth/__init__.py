"""Each gear as it is cut."""
