"""Safety factors."""
