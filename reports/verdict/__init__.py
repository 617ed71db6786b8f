"""The kinds of finding, and the one verdict that is made of them."""
