"""The numba code of the fibre join. It follows the conventions of ``spaces.kernels``."""
