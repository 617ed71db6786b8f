"""Finite elements and loaded contact."""
