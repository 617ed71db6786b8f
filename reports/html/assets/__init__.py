"""Templates, styles and scripts, which are all written into the report."""
