"""What a hobbing machine is set to, and what it leaves on the flanks besides their form."""
