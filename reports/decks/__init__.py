"""Input decks for finite element solvers."""
