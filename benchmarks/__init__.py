"""Speed, memory and validation, from real runs. Each module prints a Markdown table."""
