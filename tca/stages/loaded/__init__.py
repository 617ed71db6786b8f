"""Contact under load, and its oil film."""
