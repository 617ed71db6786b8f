"""Many candidate pairs at once, in arrays: their geometry, and the most that they can carry."""
