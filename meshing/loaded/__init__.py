"""Two gears under torque."""
