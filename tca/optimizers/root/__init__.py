"""Least root stress, by drive pressure angle and fillet."""
