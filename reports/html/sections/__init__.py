"""One module for each section of the report. Its `section` is None if it has nothing to show."""
