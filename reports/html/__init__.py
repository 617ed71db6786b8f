"""report.html: one file that works offline, drawn from results alone."""
