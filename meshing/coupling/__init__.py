"""Gear couplings: a crowned hub in a straight sleeve, with all teeth near contact at once."""
