"""The spherical radius of a coupling's hub."""
