"""A study's gears as files for other programs."""
