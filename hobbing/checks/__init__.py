"""Whether a gear can be cut, and what cures it if not."""
