"""One gear's finite elements: how its teeth yield, and their root stress."""
