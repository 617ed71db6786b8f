"""The shapes that join a flank to the root."""
