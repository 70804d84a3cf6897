"""Inside a family: the power spectra of its blocks, and the orbits that make up a block."""

from typing import TYPE_CHECKING

import numpy as np

from ..algebra import Block, MultiplierGroup
from ..families import PropusFamily
from ..support import InputError
from ..support.arguments import check_limit
from .figures import BLUE, GREEN, GREY, ORANGE, check_type, new_figure, typeset

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_LABELLED_ELEMENTS = 2000
ORBITS_IN_A_BAND = 30


def power_spectra(family: PropusFamily) -> "Figure":
    r"""The spectra :math:`|\hat a|^2`, :math:`2|\hat b|^2` and :math:`|\hat d|^2` of the signs, stacked.

    The blocks form a propus family exactly when the stack has height :math:`4v` at every character. With a
    twist, B and C have a layer each. With a border the height is :math:`4(v + 1)`, but 4 at the trivial
    character.

    >>> figure = pa.plots.power_spectra(pa.catalogue.families(47, source="paper")[0])
    >>> set(figure.axes[0].patches[-1].get_data().values.round().tolist())
    {188.0}
    """
    check_type(family, PropusFamily, "family")
    v, n = family.group.order, family.parameters.n
    figure = new_figure(9, 3.6)
    axes = figure.add_subplot(
        xlabel="character", ylabel="power", title=f"Power spectra of {family.parameters}"
    )
    edges, floor = np.arange(v + 1) - 0.5, np.zeros(v)
    middle = [(family.B, 2, r"$2|\hat b|^2$", ORANGE)]
    if family.is_twisted():
        middle = [(family.B, 1, r"$|\hat b|^2$", ORANGE), (family.C, 1, r"$|\hat c|^2$", GREY)]
    layers = (family.A, 1, r"$|\hat a|^2$", BLUE), *middle, (family.D, 1, r"$|\hat d|^2$", GREEN)
    for block, weight, label, colour in layers:
        top = floor + weight * block.power_spectrum()
        axes.stairs(top, edges, baseline=floor, fill=True, color=colour, linewidth=0, label=label)
        floor = top
    axes.set(xlim=(edges[0], edges[-1]), ylim=(0, 4.2 * n))
    height = "4(v + 1)" if family.bordered else "4v"
    axes.set_yticks(n * np.arange(5), [*map(str, n * np.arange(4)), f"${height}$ = {4 * n}"])
    axes.locator_params("x", integer=True)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False, reverse=True)
    return figure


def orbits(block: Block, multipliers: MultiplierGroup | None = None) -> "Figure":
    """The group as a table with one column for each orbit of the multipliers, and the block in black.

    The multipliers fix the block exactly when every column has a single colour. By default they are
    all those that do.

    >>> H = pa.CyclicGroup(13).multiplier_group(3)
    >>> pa.plots.orbits(H.union([1, 4]), H).axes[0].get_title()
    'A block of size 6 in $Z_{13}$, and the 5 orbits of ⟨3⟩'
    """
    check_type(block, Block, "block")
    multipliers = block.stabilizer() if multipliers is None else multipliers
    check_type(multipliers, MultiplierGroup, "multipliers")
    group = block.group
    if multipliers.group != group:
        raise InputError(f"the block lies in {group}, but the multipliers act on {multipliers.group}")
    check_limit(group.order, MAX_LABELLED_ELEMENTS, "the order of the group")

    columns = [[str(element) for element in orbit] for orbit in multipliers.orbits()]
    members = set(map(str, block))
    band_height = max(map(len, columns)) + 0.5
    cell_width = 0.16 + 0.075 * max(len(name) for column in columns for name in column)
    across = min(len(columns), ORBITS_IN_A_BAND)
    down = band_height * ((len(columns) - 1) // across + 1)
    figure = new_figure(max(6, cell_width * across + 0.2), 0.3 * down + 0.45)
    axes = figure.add_subplot(xlim=(0, across), ylim=(down - 0.4, -0.1), aspect=0.3 / cell_width)
    span = ", ".join(map(str, multipliers.generators)) or "1"
    title = f"A block of size {len(block)} in {group}, and the {len(columns)} orbits of ⟨{span}⟩"
    axes.set_title(typeset(title), fontsize=11)
    axes.set_axis_off()
    from matplotlib.patches import Rectangle

    for place, column in enumerate(columns):
        band, x = divmod(place, across)
        for depth, name in enumerate(column):
            y = band * band_height + depth
            fill, ink = ("black", "white") if name in members else ("white", "black")
            axes.add_artist(Rectangle((x + 0.07, y), 0.86, 1, facecolor=fill, edgecolor=GREY, linewidth=0.6))
            axes.text(x + 0.5, y + 0.54, name, color=ink, fontsize=9, ha="center", va="center")
    return figure
