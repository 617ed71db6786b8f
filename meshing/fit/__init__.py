"""Whether a pair fits, what cures it if not, and how badly it may be mounted."""
