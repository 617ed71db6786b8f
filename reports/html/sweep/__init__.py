"""The parts of the sweep section. Rows are binned, so its size does not grow with their count."""
