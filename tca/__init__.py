"""Tooth contact analysis."""
