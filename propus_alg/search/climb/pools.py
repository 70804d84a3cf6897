"""One block in one stage: its lifts, and pools of the flat ones."""

from functools import cached_property
from math import sqrt
from typing import NamedTuple

import numpy as np

from ..spaces.tables import Array
from . import costs
from .moves import NO_MOVES, free_at_zero, moves_for
from .quotients import B, Quotient, Quotients, reduced_by_label
from .tables import (
    FRACTION_BITS,
    FULL_SCALE,
    LEVELS,
    ROW_CLASSES,
    Cursor,
    Forms,
    Margins,
    Moves,
    Nodes,
    aligned,
    aligned_zeros,
)


class Pool(NamedTuple):
    hashes: Array  # flattest first
    order: Array  # the node of each hash
    nodes: Nodes
    moves: Moves
    whole: bool  # whether it holds every lift that could be in a family, up to the symmetries
    work: float

    def images(self, places: Array) -> Array:
        from .kernels.cursor import write_images

        images = np.empty((len(places), self.nodes.images.shape[1]), np.uint8)
        write_images(self.nodes, self.moves, self.order[places], images)
        return images


def _rounded_up(count: int, unit: int) -> int:
    return -(-count // unit) * unit


class Lifter:
    """Lifts one block's images from some smaller quotients, its margins, to a quotient."""

    def __init__(
        self,
        quotients: Quotients,
        block: int,
        quotient: Quotient,
        below: tuple[Quotient, ...],
        classes: Array,
        salts: Array,
    ) -> None:
        """``classes`` are the new ones, and ``salts`` weigh each difference in the hash."""
        self._quotients, self._block, self._classes = quotients, block, classes
        self._cosets, self._salts = quotients.cosets(quotient), salts
        self.entries = entries = quotients.entries(quotient, block)
        self.smaller = [quotients.entries(margin, block) for margin in below]
        slots, loads = (np.array(rows) for rows in zip(*map(entries.loads, self.smaller), strict=True))
        slots += np.cumsum([0] + [smaller.count for smaller in self.smaller[:-1]])[:, None]
        # The kernels take the entries sum by sum, so that a dead end shows early, and the heavy ones first.
        self.order = np.lexsort([-loads[0], *slots[::-1]])
        self._slots, self._loads = slots[:, self.order].copy(), loads[:, self.order].copy()
        #: What the lowest values add to each sum.
        self.floor = np.bincount(slots.ravel(), loads.ravel()).astype(int) * entries.lowest
        self.width = _rounded_up(entries.count, 64)

    @cached_property
    def margins(self) -> Margins:
        from .kernels.lifts import fill_later

        entries = self.entries
        odds = entries.odds[self.order, entries.lowest : entries.kernel_order + 1 - entries.lowest].copy()
        top = max(smaller.kernel_order for smaller in self.smaller) + 1
        # In signs, the squares of an image add up to the mean of its powers, which is at most 4n.
        signs = entries.kernel_order - 2 * (entries.lowest + np.arange(odds.shape[1]))
        squares = np.outer(entries.cosets[self.order], signs**2)
        radius = self._quotients.setting.n * (2 if self._block == B else 4)  # B shares it with σ(B)
        margins = Margins(
            self._slots, self._loads, odds, np.empty((*self._slots.shape, top)), squares, radius
        )
        running = np.zeros((len(self.floor), top))
        running[:, 0] = 1
        fill_later(margins, running)
        return margins

    @cached_property
    def parts(self) -> Array:
        """What a unit of each entry adds to each new class, at [entry, class, part]."""
        atoms = self._quotients.parts[self._block][self._classes]
        by_entry = reduced_by_label(np.add, atoms, self.entries.of_atom) / self.entries.kernel_order
        return np.ascontiguousarray(by_entry.transpose(2, 0, 1)[self.order])

    def powers(self, images: Array) -> Array:
        parts = images[:, : self.entries.count] @ self.parts.reshape(self.entries.count, -1)
        return (parts**2).reshape(len(images), -1, 4).sum(axis=2)

    @cached_property
    def _scaled(self) -> tuple[Array, Array]:
        """For each new class, the units of power that stand for n, and this block's share of n."""
        means, variances = (moment[:, self._classes] for moment in self._quotients.power_moments)
        # A deviation counts for less where the powers vary more in any case.
        spreads = np.sqrt(variances.sum(axis=0)) / means.sum(axis=0)
        shares = np.divide(means**2, variances, out=np.zeros_like(means), where=means > 1e-9)
        if self._quotients.signed:  # those shares give D too much power, which would leave it few signs
            shares = means
        return FULL_SCALE**2 * spreads.min() / spreads, shares[self._block] / shares.sum(axis=0)

    @cached_property
    def _ceilings(self) -> Array:
        return 1.001 * self._scaled[0]  # far more than the rounding of the cursor's spectrum

    @cached_property
    def forms(self) -> Forms:
        count, classes, (units, shares) = self.entries.count, len(self._classes), self._scaled
        spectra = aligned_zeros((count, _rounded_up(classes, ROW_CLASSES), 4), np.int32)
        scales = np.sqrt(units / self._quotients.setting.n) * 2**FRACTION_BITS
        spectra[:, :classes] = np.rint(self.parts * scales[:, None])
        centres = aligned_zeros(spectra.shape[1:2], np.int32)
        centres[:classes] = -units * shares

        # The hash is the sum over x and z of salt(z)·u(x + z)·u(x), with x running through the cosets.
        salts = self._salts
        if self._block == B:  # σ(B) has at z the count that B has at σ(z)
            salts = salts + salts[self._cosets[self._quotients.setting.permutation]]
        cosets = np.unique(self._cosets)
        differences = cosets[salts[cosets] != 0]
        position = np.argsort(self.order)[self.entries.of_element]
        sums = self._quotients.group.add_indices(differences[:, None], cosets)
        form = np.zeros((count, _rounded_up(count, 8)), np.int64)
        places = position[sums] * form.shape[1] + position[cosets]
        np.add.at(form.reshape(-1), places.ravel(), np.repeat(salts[differences], len(cosets)))
        diagonal = form.diagonal().copy()
        form[:, :count] += form[:, :count].T.copy()
        return Forms(spectra.reshape(count, -1), centres, aligned(form), diagonal)

    @cached_property
    def _moves(self) -> tuple[Moves, Array]:
        position, top = np.argsort(self.order), self.entries.kernel_order + 1
        codes = np.unique(position[self.entries.of_atom] * top + self.entries.weights)
        levers = np.column_stack(np.divmod(codes, top))
        moves = moves_for(levers, self.margins, self.forms, np.random.default_rng(0))
        return moves, free_at_zero(levers, self.margins, moves)

    def _cursor(self) -> Cursor:
        spectrum, slopes = self.forms.spectra.shape[1:], self.forms.hashing.shape[1:]
        image = np.zeros(self.width, np.uint8)
        return Cursor(
            image, aligned_zeros(spectrum, np.int32), aligned_zeros(slopes, np.int64), np.zeros(1, np.int64)
        )

    def _nodes(self, count: int, images: int) -> Nodes:
        columns = (np.empty(count, kind) for kind in (np.int64, np.int16, np.int32, np.int16))
        return Nodes(*columns, np.empty((images, self.width), np.uint8))  # type: ignore[call-arg]

    def weigh(self, wanted: Array, random: Array) -> Array:
        """For each row of margins, estimates of the number of lifts and of the odds of those margins."""
        from .kernels.lifts import weigh

        out, left = np.zeros((len(wanted), 2)), np.empty(wanted.shape[1], np.int64)
        weigh(self.margins, wanted, costs.DRAWS, left, random, np.zeros(self.width, np.uint8), out)
        return out

    def drawn(self, wanted: Array, count: int, random: Array) -> Array:
        """Random lifts: this many, or fewer if most draws fail."""
        from .kernels.lifts import draw_images

        images = np.zeros((count, self.width), np.uint8)
        return images[: draw_images(self.margins, wanted, np.empty_like(wanted), random, images)]

    def listed(self, wanted: Array, symmetries: Array, lifts: float, work: float, stop: Array) -> Pool:
        """All the lifts, unless there are far more than 2^lifts, or that takes more than this work."""
        from .kernels.lifts import list_lifts

        room = int(min(work / costs.LISTED, 4 * 2.0 ** min(lifts, 60)) + 8192)
        nodes, cursor, image = self._nodes(room, room), self._cursor(), np.zeros(self.width, np.uint8)
        limits = self._ceilings, symmetries, int(work / costs.LISTING_STEP)
        count, steps, whole = list_lifts(
            self.margins, self.forms, *limits, cursor, wanted.copy(), image, nodes, stop
        )
        return _pool(nodes, NO_MOVES, count, count, whole, steps * costs.LISTING_STEP)

    def flooded(self, wanted: Array, keep: int, work: float, random: Array, stop: Array) -> Pool:
        """As flat a pool as this much work finds."""
        from .kernels.flood import MOST_AT_ONCE, Budget, Scratch, flood

        moves, free = self._moves
        step_work = costs.flood_step(len(moves.hashes), self.entries.count, len(self._classes))
        steps = int(work / step_work) + 16
        room = max(keep + keep // 8, steps)
        nodes = self._nodes(room, steps)
        scratch = Scratch(
            free=aligned(free),
            parts=aligned_zeros(self.forms.spectra.shape[1:], np.int8),
            chosen=np.zeros(len(moves.spectra) + 64, np.int32),
            energies=aligned_zeros((len(moves.spectra) + 64,), np.int32),
            waiting=np.empty((MOST_AT_ONCE, 3), np.int64),
            seen=np.zeros(1 << (room + room // 2).bit_length(), np.int32),
            heads=np.full(LEVELS, -1, np.int32),
            links=np.empty(room, np.int32),
            left=np.empty_like(wanted),
            image=np.zeros(self.width, np.uint8),
        )
        draw_work = step_work + costs.DRAWN_VALUE * self.margins.odds.size
        seeds = int(min(2 * sqrt(steps), 2 + work / 8 / draw_work))
        budget = Budget(seeds, float(work), float(draw_work), float(step_work), float(costs.NEIGHBOUR))
        tables = self.margins, self.forms, moves
        count, spent = flood(
            *tables, wanted, self._ceilings, budget, random, self._cursor(), scratch, nodes, stop
        )
        return _pool(nodes, moves, count, keep, False, spent)


def _pool(nodes: Nodes, moves: Moves, count: int, keep: int, whole: bool, work: float) -> Pool:
    from .kernels.cursor import order_by_level

    order = np.empty(min(count, keep), np.int32)
    order_by_level(nodes.levels[:count], np.zeros(LEVELS + 1, np.int32), order)
    return Pool(nodes.hashes[order], order, nodes, moves, whole, work)
