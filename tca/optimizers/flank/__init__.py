"""The best flank, by modifications and spherical radii."""
