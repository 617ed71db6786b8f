"""The study: its tables, and its file."""
