"""A cylindrical stage of a REXS gearbox model, as a study."""
