"""Oil film, flash temperature and friction loss along a loaded contact."""
