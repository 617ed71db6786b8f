"""Contact of rigid teeth: first touch, kinematic error, patterns and backlash."""
