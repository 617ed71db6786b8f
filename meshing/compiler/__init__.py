"""How Numba compiles and keeps the kernels. Only this package uses Numba's inner classes."""
