"""The pair in three dimensions, built from results alone, for the report and the viewer."""
