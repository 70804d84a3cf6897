"""A family in few characters, for the catalogue: each block is a string of hexadecimal digits.

The bits of a string, from the left, say which indices the block holds. Zeros fill up the last byte.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..algebra import Block
from .family import PropusFamily
from .plain_data import read_group


def packed(family: PropusFamily) -> dict[str, Any]:
    digits = (np.packbits(block.coefficients).tobytes().hex() for block in family.blocks)
    return family.to_dict() | dict(zip("ABD", digits, strict=True))


def unpacked(record: Mapping[str, Any]) -> PropusFamily:
    """The family that :func:`packed` wrote, verified again."""
    group = read_group(record["group"], record.get("field"))
    bits = (np.unpackbits(np.frombuffer(bytes.fromhex(record[name]), np.uint8)) for name in "ABD")
    blocks = (Block(group, row[: group.order]) for row in bits)
    return PropusFamily(*blocks, twist=record.get("twist"), bordered=record.get("bordered", False))
