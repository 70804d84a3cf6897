"""From rows to the blocks of a family, and from blocks to the verified family."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import isqrt

import numpy as np

from ..algebra import AbelianGroup, Block, CyclicGroup
from ..algebra.typing import MultiplierLike
from ..families import DifferenceFamily, NotAFamily, PropusFamily
from ..families.twists import TwistLike
from ..support import InputError
from .found import Family, Signs, has_zero_diagonal, misprint
from .headings import Heading
from .rows import Row

_SUBGROUP = re.compile(r"\bH\s*=\s*\\?\Z")


def family_of(
    blocks: Sequence[Block], twist: TwistLike = None, bordered: bool = False, *, any_kind: bool = False
) -> Family | NotAFamily:
    """A propus family of three blocks, or of four with two equal. Otherwise a difference family.

    Unless the file claims ``any_kind``, that must give a Hadamard matrix.
    """
    if twist is not None or bordered or (len(blocks) == 3 and not any_kind):
        if len(blocks) not in (3, 4):
            raise InputError(f"a family with a twist or a border has 3 or 4 blocks, not {len(blocks)}")
        try:
            return PropusFamily(*blocks, twist=twist, bordered=bordered)
        except NotAFamily as failure:
            return failure
    if isinstance(family := difference_family(blocks), NotAFamily):
        return family
    for i, j in ((1, 2), (0, 1), (2, 3), (0, 2), (1, 3), (0, 3)) if family.is_goethals_seidel() else ():
        if blocks[i] == blocks[j]:
            A, D = (block for place, block in enumerate(blocks) if place not in (i, j))
            return PropusFamily(A, blocks[i], D)
    if any_kind or family.kinds:
        return family
    return NotAFamily(f"a {family}, but with n = {family.parameters.n} it gives no Hadamard matrix")


def difference_family(blocks: Sequence[Block]) -> DifferenceFamily | NotAFamily:
    try:
        return DifferenceFamily(blocks)
    except NotAFamily as failure:
        return failure


def stacked(rows: list[Row], zero_diagonal: bool = True) -> Signs:
    """Rows of signs as one array, of ±1 or of 0 and 1."""
    entries = np.stack([row.entries for row in rows])
    if np.count_nonzero(entries) == entries.size:
        return entries
    zero, minus = entries == 0, entries == -1
    if minus.any() and not (zero_diagonal and has_zero_diagonal(entries)):
        rare, common = (zero, "-1") if np.count_nonzero(zero) <= np.count_nonzero(minus) else (minus, "0")
        row, place = divmod(int(rare.argmax()), entries.shape[1])
        raise rows[row].misprint(place, f"but the other entries are 1 and {common}")
    return entries


def blocks_of_signs(rows: list[Row], group: AbelianGroup) -> list[Block]:
    """A block is where its row is -1, or in rows of 0 and 1 where it is 1."""
    entries = stacked(rows, zero_diagonal=False)
    members = entries == (1 if (entries == 0).any() else -1)
    return [group.block_from_indices(np.flatnonzero(row)) for row in members]


def of_signs(rows: list[Row]) -> Family | NotAFamily:
    v, heading = len(rows[0]), rows[0].heading
    heading.check_cyclic()
    heading = heading if heading.v in (v, None) else Heading()
    return family_of(blocks_of_signs(rows, CyclicGroup(v)), heading.twist, heading.bordered)


def of_residues(rows: list[Row], subgroups: list[Row]) -> Family | NotAFamily:
    heading = rows[0].heading
    candidates = []
    for v in _possible_orders(rows) if heading.v is None else [heading.v]:
        blocks = [_block(row, heading, v) for row in rows]
        if H := _subgroup(subgroups, v):
            blocks = orbits_if_representatives(blocks, H)
        any_kind = bool(heading.sizes) and _claims_another_kind(rows, blocks, heading)
        if any_kind and len(blocks) < len(heading.sizes):
            blocks.insert(1, blocks[1])
        candidates.append(family_of(blocks, heading.twist, heading.bordered, any_kind=any_kind))
    return min(candidates, key=lambda value: isinstance(value, NotAFamily))


def orbits_if_representatives(blocks: list[Block], generators: Sequence[MultiplierLike]) -> list[Block]:
    """The unions of orbits, unless some block has two elements of one orbit and so is written in full."""
    H = blocks[0].group.multiplier_group(*generators)
    if any(len(set(H.orbit_labels[block.indices].tolist())) < len(block) for block in blocks):
        return blocks
    return [H.union(block) for block in blocks]


def names_a_subgroup(row: Row) -> bool:
    return not row.is_signs and bool(row.words) and _SUBGROUP.search(row.label) is not None


def written_out(rows: list[Row], subgroups: list[Row]) -> list[Row]:
    r"""The rows that are blocks, with each ``\{0\} \cup \bigcup_{k \in K} kH, K = \{...\}`` as one."""
    blocks: list[Row] = []
    for row in rows:
        v = row.heading.v
        if names_a_subgroup(row) or row.entries.tolist() == [v]:  # an export starts with the group
            continue
        if r"\bigcup" in row.label:
            if not v or not (H := _subgroup(subgroups, v)):
                raise misprint(
                    row.line, "a union of orbits needs the parameter set and a subgroup H = {...} above it"
                )
            row = replace(
                row, entries=np.unique(np.outer(_block(row, row.heading, v).indices, H) % v), words=[]
            )
        if blocks and re.match(r"\s*\\cup\b", row.label):
            start = blocks.pop()
            row = replace(start, entries=np.concatenate([start.entries, row.entries]), words=[])
        blocks.append(row)
    return blocks


def _subgroup(candidates: list[Row], v: int) -> list[int]:
    """The last of the sets called H that is a group of units modulo v."""
    for candidate in reversed(candidates[-20:]):
        H = set(candidate.entries.tolist())
        if len(H) <= 1000 and 1 in H and all({g * h % v for g in H} == H for h in H):
            return sorted(H)
    return []


def _four(sizes: Sequence[int]) -> list[int]:
    return [*sizes, sizes[1]] if len(sizes) == 3 else list(sizes)


def _possible_orders(rows: list[Row]) -> list[int]:
    """Without a heading, v is a root of Σ k(k − 1) = (Σ k − v)(v − 1) that exceeds every element."""
    sizes = _four([len(row) for row in rows])
    total = sum(sizes)
    discriminant = (total + 1) ** 2 - 4 * sum(k * k for k in sizes)
    root = isqrt(max(discriminant, 0))
    largest = max(int(row.entries.max(initial=0)) for row in rows)
    orders = [v for v in ((total + 1 + root) // 2, (total + 1 - root) // 2) if v > largest]
    if root * root != discriminant or not orders:
        raise misprint(
            rows[0].line,
            f"these are not rows of signs, and as blocks of sizes {sizes} with elements up to {largest} "
            "they fit no parameter set; put a line like v = 47 above them to name the group",
        )
    return orders


def _block(row: Row, heading: Heading, v: int) -> Block:
    if v < 1:
        raise misprint(heading.line, "v must be at least 1")
    group, seen = CyclicGroup(v), set()
    for place, element in enumerate(row.entries.tolist()):
        if not -v < element < v:
            hint = " (is a comma missing?)" if element >= 10 * v else ""
            raise row.misprint(place, f"but the elements of Z_{v} are 0 to {v - 1}{hint}")
        if element % v in seen:
            raise row.misprint(place, "which is in the block already")
        seen.add(element % v)
    return group.block_from_indices(sorted(seen))


def _is_for_hadamard(heading: Heading) -> bool:
    """Whether the heading's sizes and λ have n = v, or n = v + 1 with a border."""
    n = sum(_four(heading.sizes)) - heading.lam
    return len(heading.sizes) in (3, 4) and n - heading.bordered == heading.v


def _claims_another_kind(rows: list[Row], blocks: list[Block], heading: Heading) -> bool:
    """Whether λ is that of some other difference family. Papers do not always keep the order of the sizes."""
    v, stated, sizes = blocks[0].group.order, list(heading.sizes), [len(block) for block in blocks]
    other = not _is_for_hadamard(heading) and heading.lam * (v - 1) == sum(k * (k - 1) for k in stated)
    if len(stated) == 4 or not other:
        stated, sizes = _four(stated), _four(sizes)
    if sorted(sizes) != sorted(stated):
        place = next((i for i in range(len(rows)) if sizes.count(sizes[i]) > stated.count(sizes[i])), 0)
        cause = f"this block has {sizes[place]} elements, but line {heading.line} gives the sizes"
        raise misprint(rows[place].line, f"{cause} {', '.join(map(str, stated))}")
    if not other and not _is_for_hadamard(heading):
        need = f"need {sum(sizes) - v - heading.bordered}" if len(sizes) == 4 else "do not allow that"
        raise misprint(heading.line, f"λ is given as {heading.lam}, but these sizes {need}")
    return other
