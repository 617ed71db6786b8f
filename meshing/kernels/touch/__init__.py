"""First touch at one angle: the highest peak of the turn, of many on rough and recut flanks."""
