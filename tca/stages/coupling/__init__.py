"""The analyses of a gear coupling, which take the place of those of a mesh."""
