"""Where a family is sought: a multiplier group H, a twist σ that normalises it, and a border or none."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...algebra import AbelianGroup, Automorphism, Block, MultiplierGroup, parse_group, parse_multipliers
from ...algebra.typing import MultiplierGroupLike
from ...algebra.values import read_only
from ...families import ParameterSet, PropusFamily, parameter_sets
from ...families.twists import TwistLike, as_twist, checked_border, is_identity, twist_spec, twist_text
from ...support.errors import InputError
from .tables import Array


@dataclass(frozen=True)
class Setting:
    """The triples with σ(A) = −A and σ(D) = D whose blocks are unions of H-orbits.

    So each block is a union of *atoms*: the orbits of ⟨H, −σ⟩ for A, of H for B, and of ⟨H, σ⟩ for D. Labels
    number orbits from 0 by their least members, so {0} has the label 0. No table here is larger than G.
    """

    multipliers: MultiplierGroup
    sigma: Automorphism
    bordered: bool = False

    @classmethod
    def checked(
        cls,
        group: AbelianGroup,
        multipliers: MultiplierGroupLike | None = None,
        twist: TwistLike = None,
        bordered: bool = False,
    ) -> "Setting":
        """From a caller's arguments, or from the text of the command line."""
        setting = cls(as_multipliers(group, multipliers), as_twist(group, twist), checked_border(bordered))
        if (stray := stray_multiplier(setting.multipliers, setting.sigma)) is not None:
            raise InputError(
                f"the twist {twist_text(setting.sigma)} does not normalise the multiplier group "
                f"<{setting.multipliers.spec}>: σhσ is not in that group for h = {twist_text(stray)}"
            )
        return setting

    @property
    def group(self) -> AbelianGroup:
        return self.multipliers.group

    @property
    def n(self) -> int:
        """A quarter of the order of the matrix, and the sum of the four powers at each character."""
        return self.group.order + self.bordered

    @cached_property
    def twisted(self) -> bool:
        return not is_identity(self.sigma)

    @property
    def plain(self) -> bool:
        return not (self.twisted or self.bordered)

    @property
    def permutation(self) -> Array:
        """The index of σ(g), for each g."""
        return self.sigma.permutation

    @cached_property
    def atom_labels(self) -> tuple[Array, Array, Array]:
        """For A, B and D, the atom of each element."""
        orbits, sigma = self.multipliers.orbit_labels, self.permutation
        return _merged(orbits, sigma[self.group.negation()]), orbits, _merged(orbits, sigma)

    @cached_property
    def class_labels(self) -> Array:
        """The orbit of each element under ⟨H, σ, −1⟩. A triple's difference counts are constant on it."""
        return _merged(self.atom_labels[2], self.group.negation())

    def allows(self, sizes: tuple[int, int, int]) -> bool:
        """Whether unions of atoms have these sizes."""
        return all(sums >> size & 1 for sums, size in zip(self._subset_sums, sizes, strict=True))

    @cached_property
    def _subset_sums(self) -> list[int]:
        """For each block, an integer whose bit k says whether some union of atoms has k elements."""
        all_sums = []
        for labels in self.atom_labels:
            sums = 1
            for size in np.bincount(labels).tolist():
                sums |= sums << size
            all_sums.append(sums)
        return all_sums

    def parameter_sets(self) -> list[ParameterSet]:
        """The sets that the atoms allow, with no size above v/2: complements give all the others."""
        choices = parameter_sets(self.group.order, normalized=False, bordered=self.bordered)
        return [choice for choice in choices if self.allows(choice.sizes)]

    def family(self, *indicators: Array) -> PropusFamily:
        """The verified family whose blocks A, B and D have these zeros and ones, one for each element."""
        blocks = (Block(self.group, indicator) for indicator in indicators)
        return PropusFamily(*blocks, twist=self.sigma, bordered=self.bordered)

    def to_dict(self) -> dict[str, Any]:
        """The text of each argument. Only a twisted or bordered setting mentions that."""
        return {"group": self.group.spec, "multipliers": self.multipliers.spec} | twist_and_border(
            self.sigma, self.bordered
        )

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Setting":
        group = parse_group(data["group"])
        return cls.checked(group, data["multipliers"], data.get("twist"), data.get("bordered", False))

    def arguments(self) -> list[str]:
        """The words that name this setting after ``propus search``. ``shlex.join`` quotes them."""
        words = [self.group.spec]
        words += ["--twist", twist_spec(self.sigma)] * self.twisted
        words += ["--multipliers", self.multipliers.spec] * (self.multipliers.order > 1)
        return words + ["--bordered"] * self.bordered

    def __reduce__(self) -> tuple[Any, ...]:
        return Setting, (self.multipliers, self.sigma, self.bordered)  # without the cached tables

    def __str__(self) -> str:
        twist = f", σ = {twist_spec(self.sigma)}" * self.twisted
        return f"{self.group}, H = <{self.multipliers.spec}>{twist}{', bordered' * self.bordered}"


def as_multipliers(group: AbelianGroup, multipliers: MultiplierGroupLike | None) -> MultiplierGroup:
    if isinstance(multipliers, str):
        return parse_multipliers(group, multipliers)
    return group.multiplier_group(1 if multipliers is None else multipliers)


def stray_multiplier(multipliers: MultiplierGroup, sigma: Automorphism) -> Automorphism | None:
    """A generator h with σhσ outside H, or ``None`` if σ normalises H."""
    return next((h for h in multipliers._generators if sigma * h * sigma not in multipliers), None)


def twist_and_border(sigma: Automorphism | None, bordered: bool) -> dict[str, Any]:
    """The keys that a stored search has only if it needs them, so that a plain one keeps its form."""
    twist = {} if sigma is None or is_identity(sigma) else {"twist": twist_spec(sigma)}
    return twist | ({"bordered": True} if bordered else {})


def _merged(labels: Array, involution: Array) -> Array:
    """The labels after each orbit is joined with its image under a map that permutes the orbits in pairs."""
    return read_only(np.unique(np.minimum(labels, labels[involution]), return_inverse=True)[1])
