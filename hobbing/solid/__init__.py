"""Outlines and closed meshes of a whole gear, for exports."""
