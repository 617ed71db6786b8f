"""Files for CAD and inspection. Each format is one module with a `write`."""
