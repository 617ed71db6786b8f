"""From a study's keys to gears, mountings and load in internal units."""
