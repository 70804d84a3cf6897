"""What a search returns."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, overload

from ..families import PropusFamily
from ..families.table import Table

_SHOWN_ROWS = 10


def counted(number: int, singular: str, plural: str) -> str:
    return f"{number} {singular if number == 1 else plural}"


@dataclass(frozen=True)
class Classification:
    """The outcome of :func:`classify`: a sequence of families, one from each class.

    ``triples`` counts the ordered triples (A, B, D) in those classes that meet the search's conditions. The
    counts are final only if ``complete`` is true; a time limit or Ctrl-C leaves what was found so far.

    >>> result = pa.classify(pa.ParameterSet(13, 6, 4, 6))
    >>> result
    4 classes, 4056 triples, complete
    >>> len(result), result[0].parameters
    (4, (13; 6, 4, 4, 6; 7))
    """

    families: tuple[PropusFamily, ...]
    triples: int
    complete: bool
    #: Time spent searching, with that of earlier runs on the same checkpoint but without compiling.
    seconds: float = field(compare=False)
    #: Whether Ctrl-C ended the search.
    interrupted: bool = field(default=False, compare=False)

    @property
    def classes(self) -> int:
        """The number of equivalence classes found."""
        return len(self.families)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data for JSON."""
        return {
            "families": [family.to_dict() for family in self.families],
            "complete": self.complete,
            "triples": self.triples,
            "classes": self.classes,
            "seconds": round(self.seconds, 4),
        }

    def __len__(self) -> int:
        return self.classes

    def __iter__(self) -> Iterator[PropusFamily]:
        return iter(self.families)

    @overload
    def __getitem__(self, index: int) -> PropusFamily: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[PropusFamily, ...]: ...
    def __getitem__(self, index: int | slice) -> PropusFamily | tuple[PropusFamily, ...]:
        return self.families[index]

    def __repr__(self) -> str:
        counts = f"{counted(self.classes, 'class', 'classes')}, {counted(self.triples, 'triple', 'triples')}"
        return f"{counts}, complete" if self.complete else f"{counts} so far, incomplete"

    def _repr_html_(self) -> str:
        shown = self.families[:_SHOWN_ROWS]
        cells = [(str(F.parameters), *(", ".join(map(str, block)) for block in F.blocks)) for F in shown]
        cells += [("...",) * 4] if len(self) > len(shown) else []
        table = Table(shown, ("parameters", "A", "B", "D"), tuple(cells))
        return f"<p>{self!r}</p>{table._repr_html_() if shown else ''}"
