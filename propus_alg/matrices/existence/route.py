"""A route: the constructions that lead to a matrix, as plain data."""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from textwrap import indent

from ...catalogue.bibliography import bibtex_of
from ...catalogue.literature import credited_source
from ..constructions import Kind


@dataclass(frozen=True, repr=False)
class Route:
    """A construction, its parameters, and the routes to the matrices that it takes as ``inputs``.

    ``source`` credits the construction and ``credit`` the stored data that this step reads, if any.
    A route prints as a tree, with one line for each matrix built on the way.

    >>> route = pa.status(156).route
    >>> route
    symmetric Hadamard matrix of order 156: Yamada-Kiyasu, q = 37
      skew-Hadamard matrix of order 20: Paley, q = 19
    >>> route.construction, route.inputs[0].order, route.uses_stored_data
    ('Yamada-Kiyasu', 20, False)
    >>> route.summary, route.sources[-1], route.to_dict()["parameters"]
    ('Yamada-Kiyasu, q = 37, from skew 20', 'Paley', {'q': 37})
    """

    kind: Kind
    order: int
    construction: str
    parameters: tuple[tuple[str, int], ...]
    inputs: tuple["Route", ...]
    source: str
    credit: str

    @property
    def uses_stored_data(self) -> bool:
        """Whether any step reads a data file."""
        return any(step.credit for step in self._steps())

    @property
    def sources(self) -> tuple[str, ...]:
        """The credits for every step, every stored ingredient and the order itself, without repeats."""
        credits = [text for step in self._steps() for text in (step.source, step.credit) if text]
        # Whoever reached the order first may have taken another route.
        first = credited_source(self.kind.name.lower(), self.order)
        if first and not any(first in text for text in credits):
            credits.append(f"order {self.order}: reported by {first}")
        return tuple(dict.fromkeys(credits))

    @property
    def summary(self) -> str:
        """The last step and the orders of its inputs, on one line."""
        inputs = " and ".join(f"{route.kind.name.lower()} {route.order}" for route in self.inputs)
        return f"{self._last_step()}, from {inputs}" if inputs else self._last_step()

    def bibtex(self) -> str:
        """BibTeX for the :attr:`sources`, with the fields that are on record. ``\\DJ`` needs T1 fonts.

        >>> print(pa.status(12).route.bibtex())
        @article{paley1933,
          author = {Paley, R. E. A. C.},
          title = {On orthogonal matrices},
          journal = {Journal of Mathematics and Physics},
          volume = {12},
          pages = {311--320},
          year = {1933},
          doi = {10.1002/sapm1933121311},
        }
        <BLANKLINE>
        """
        return bibtex_of(self.sources)

    def to_dict(self) -> dict[str, object]:
        """The route as a JSON object."""
        return {
            "kind": self.kind.value,
            "order": self.order,
            "construction": self.construction,
            "parameters": dict(self.parameters),
            "inputs": [route.to_dict() for route in self.inputs],
            "sources": list(self.sources),
        }

    def _steps(self) -> Iterator["Route"]:
        yield self
        for route in self.inputs:
            yield from route._steps()

    def _last_step(self) -> str:
        return ", ".join([self.construction, *(f"{name} = {value}" for name, value in self.parameters)])

    def __repr__(self) -> str:
        head = f"{self.kind} of order {self.order}: {self._last_step()}"
        return "\n".join([head, *(indent(repr(route), "  ") for route in self.inputs)])

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"
