"""The ZN hob: its thread, its equations of meshing, and what it sweeps out of a blank."""
