"""Safety against pitting and tooth breakage, by ISO 6336."""
