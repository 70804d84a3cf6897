"""What every layer needs and no mathematics: errors, checks, paths, files, progress, signals, compiling."""

import time

from .errors import (
    DoesNotExist,
    InputError,
    LimitError,
    NoKnownConstruction,
    NotFoundInTime,
    ProgramError,
    PropusError,
)

_IMPORTED_AT = time.time()  # every layer imports this one first

__all__ = [
    "DoesNotExist",
    "InputError",
    "LimitError",
    "NoKnownConstruction",
    "NotFoundInTime",
    "ProgramError",
    "PropusError",
]
