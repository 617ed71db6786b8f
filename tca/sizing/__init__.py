"""From requirements to designs: screen a space in arrays, rate what is left, and run the best."""
