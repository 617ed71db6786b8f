"""Root and contact stress by published formulas, and the pair geometry that they stand on."""
