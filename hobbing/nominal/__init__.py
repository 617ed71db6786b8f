"""The involute tooth of the standards, in closed form."""
