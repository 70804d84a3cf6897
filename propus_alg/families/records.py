"""Families as JSON. A file has version 1 if all its families are plain, so that older releases read it."""

import json
from collections.abc import Iterator, Sequence

from .family import PropusFamily

FORMAT = "propus_alg"
PLAIN_VERSION = 1
TWISTED_VERSION = 2


def opening(version: int) -> str:
    return f'{{"format": "{FORMAT}", "version": {version}, '


def version_for(families: Sequence[PropusFamily]) -> int:
    return PLAIN_VERSION if all(family.is_plain() for family in families) else TWISTED_VERSION


def write_family(family: PropusFamily) -> Iterator[str]:
    yield opening(version_for([family])) + json.dumps(family.to_dict()).removeprefix("{") + "\n"


def write_families(families: Sequence[PropusFamily]) -> Iterator[str]:
    yield opening(version_for(families)) + '"families": ['
    for place, family in enumerate(families):
        yield (",\n" if place else "\n") + json.dumps(family.to_dict())
    yield "\n]}\n"
