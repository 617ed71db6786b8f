"""Whether the pair fits, and how badly it may be mounted."""
