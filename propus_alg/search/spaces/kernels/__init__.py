"""The numba code that the engines share. Importing it imports numba, so the layer does that on first use.

A block is a *mask*: an int64 whose bit i − 1 says whether the block holds orbit i. The orbit {0} has no
bit. It belongs to the block exactly when the others fall one short of the block's size.

Kernels allocate nothing. One that runs out of room for its output returns ``OVERFLOW``.
"""

OVERFLOW = -1
