"""Root finding, and the forms in which surfaces are kept. Nothing here knows of gears."""
