"""The kernels of loaded contact, which treat it as strips across the face."""
