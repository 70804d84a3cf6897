"""The partial sums of a conjecture's terms: Figure 3 of the paper."""

from typing import TYPE_CHECKING

import numpy as np

from ..support.errors import InputTypeError
from .figures import BLUE, GREY, new_figure, typeset

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..number_theory import ConjectureReport

MAX_POINTS = 20_000


def partial_sums(report: "ConjectureReport", *, title: str | None = None) -> "Figure":
    """The ``partial_sums`` of a conjecture report against its ``values``, under its claim or a ``title``.

    >>> figure = pa.plots.partial_sums(pa.verify_conjecture_1(below=20))
    >>> figure.axes[0].lines[0].get_ydata()
    array([-1,  0,  1,  0,  1,  0, -1])

    Reference: Balonin, Đoković and Karbovskiy, Figure 3.
    """
    if not (hasattr(report, "values") and hasattr(report, "partial_sums")):
        raise InputTypeError(f"report must be a conjecture report, not of type {type(report).__name__}")
    values, sums = np.asarray(report.values), np.asarray(report.partial_sums)
    shown = _outline(sums)
    figure = new_figure(9, 3.6)
    axes = figure.add_subplot(xlabel="$s$", ylabel="partial sum")
    axes.step(values[shown], sums[shown], where="post", color=BLUE, linewidth=1)
    axes.axhline(0, color=GREY, linewidth=0.8, zorder=1)
    axes.set_title(typeset(getattr(report, "claim", "")) if title is None else title, fontsize=11, wrap=True)
    axes.locator_params(integer=True)
    axes.margins(x=0)
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def _outline(sums: np.ndarray) -> np.ndarray:
    """The places to draw: all, or in a long sequence both ends and the extremes of each short stretch."""
    if len(sums) <= MAX_POINTS:
        return np.arange(len(sums))
    length = 2 * len(sums) // MAX_POINTS + 1
    places = [0, len(sums) - 1]
    for start in range(0, len(sums), length):
        stretch = sums[start : start + length]
        places += [start + int(stretch.argmin()), start + int(stretch.argmax())]
    return np.unique(places)
