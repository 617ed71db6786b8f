"""Safety against scuffing and micropitting: by ISO/TS 6336-20 to -22, and from a loaded contact."""
