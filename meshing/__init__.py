"""Two gears running together. Units: mm, radians, N and MPa."""
