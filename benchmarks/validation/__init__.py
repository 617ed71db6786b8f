"""Published figures beside ours. Each module's `section()` gives Markdown from real runs."""
