"""What is trimmed off a generated tooth, and where the teeth stand."""
