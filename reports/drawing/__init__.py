"""Charts and sheets as SVG."""
