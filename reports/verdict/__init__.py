"""What the results come to."""
