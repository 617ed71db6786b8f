"""What the report's 3D views are drawn from."""
