"""Where a stored object comes from, and who reached its order first, in words."""

from .bibliography import bibtex_of
from .literature import PAIR_KINDS, READ_UP_TO, claim_about, credited_source, pair_length


class Provenance:
    """What a record and the entry of its verified family have in common."""

    kind: str
    order: int
    source: str
    section: int | None
    command: str | None
    note: str | None

    @property
    def discoverers(self) -> str | None:
        """Who published this family, or else the first of its kind and order, if that is on record here."""
        if self.source == "published":
            return self.note
        return credited_source(self.kind, self.order)

    @property
    def priority(self) -> str | None:
        """What is on record about who reached this order first: a credit, or a dated look at the sources."""
        claim = claim_about(self.kind, self.order)
        is_new = claim is not None and claim.verdict == "open"
        return self.discoverers or (f"found in no source up to {READ_UP_TO}" if is_new else None)

    @property
    def origin(self) -> str:
        """The section of the paper, the command, or the note."""
        if self.source == "paper":
            return f"Balonin, Đoković and Karbovskiy, section {self.section}"
        return (
            f"{self.command} ({self.note})" if self.command and self.note else str(self.command or self.note)
        )

    @property
    def credit(self) -> str:
        """The ``priority`` and the ``origin`` on one line, as a route gives them."""
        if self.priority is None or self.priority in self.origin:
            return self.origin
        first = "first family for " if self.discoverers else ""
        size = (
            f"length {pair_length(self.kind, self.order)}"
            if self.kind in PAIR_KINDS
            else f"order {self.order}"
        )
        return f"{first}{size}: {self.priority}; this family: {self.origin}"

    def bibtex(self) -> str:
        """BibTeX for the ``origin``, the ``note`` and the ``priority``, with the fields that are on record.

        >>> pa.catalogue.entries(73, source="paper")[0].bibtex().splitlines()[0]
        '@misc{balonin-djokovic-karbovskiy,'
        """
        return bibtex_of([self.origin, self.note, self.priority])
