"""Import from the curve files of Klingelnberg gear measuring machines."""
