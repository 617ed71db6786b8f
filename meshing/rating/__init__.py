"""Stress formulas from standards and papers."""
