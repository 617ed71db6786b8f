"""The pictures that sections share."""
