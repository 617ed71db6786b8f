"""Finding the highest of many peaks of the turn: on rough flanks, and on recut ones."""
