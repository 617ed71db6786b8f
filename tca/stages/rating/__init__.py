"""Root and contact stress by formulas and by plane finite elements."""
