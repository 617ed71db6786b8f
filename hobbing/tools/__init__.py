"""Cutting tools. Each module gives a tool's settings and the envelope of its motion."""
