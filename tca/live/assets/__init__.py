"""The page, its style and its scripts."""
