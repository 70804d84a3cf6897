"""Reading and writing matrices and families.

``reading`` and ``writing`` are the two entrances. Text is read in two steps.

1. ``tables`` finds the objects by the file's own structure. It works from ``decoding`` (bytes to text),
   ``headings`` and ``markup`` (what surrounds the numbers), ``brackets`` and ``hex_rows`` (text to rows),
   and ``rows`` (the numbers in one row).
2. ``layouts`` interprets each table, and ``blocks`` turns rows into a verified family.

``json_files`` and ``npy_files`` go both ways, and ``exports`` writes text.
"""

from .reading import load, load_all
from .writing import check_output_path as check_output_path
from .writing import save

__all__ = ["load", "load_all", "save"]
