"""Every result of the summary, declared once. Each subject has a module; `summary` joins them."""
