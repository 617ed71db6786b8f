"""The tables of one gear: `[pinion]`, `[gear]` and those within them."""
