"""Compiled geometry of two flanks, which rigid and loaded contact both use."""
