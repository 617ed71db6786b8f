"""Root stress of a spur gear by two-dimensional finite elements."""
