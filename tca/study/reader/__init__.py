"""How keys are declared, and how values, texts and tables are read."""
