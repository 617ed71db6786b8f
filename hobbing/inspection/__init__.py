"""The sizes that check a gear: spans, chords, balls and pins."""
