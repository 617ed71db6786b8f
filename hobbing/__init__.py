"""One gear, as its tool cuts it. Units: mm and radians."""
