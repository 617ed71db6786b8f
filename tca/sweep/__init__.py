"""Many cases of one study: planned, cut into chunks, solved anywhere, and summed up."""
