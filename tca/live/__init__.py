"""The live design page of `tca design`: its server, its form, and the work behind it."""
