"""Contact without load."""
