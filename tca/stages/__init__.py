"""The stages of a run. Each turns a design into its part of the results."""
