"""Meshes and fields for other programs: VTU grids and finite-element decks."""
