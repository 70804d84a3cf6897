"""Choosing the signs of the last stage by elimination over F₂. ``climb.signs`` has the mathematics."""

from ...spaces.kernels.basics import inline, kernel, subroutine
from ...spaces.tables import Array
from ..tables import SignForms, SignScratch, System


@inline
def _lowest(mask: int) -> int:
    """The place of the lowest bit."""
    place = 0
    while not mask >> place & 1:
        place += 1
    return place


@inline
def _bits(errors: Array, place: int) -> int:
    """One bit of each error, as a mask."""
    mask = 0
    for z in range(len(errors)):
        mask |= (errors[z] >> place & 1) << z
    return mask


@subroutine
def _flip(forms: SignForms, at: SignScratch, first: int, mask: int) -> int:
    """Flip the signs of a mask that starts at the entry ``first``. Returns how many."""
    flips = 0
    for i in range(first, len(at.signs)):
        if mask & 1:
            block = int(i >= forms.starts[1]) + int(i >= forms.starts[2])
            for j in range(forms.starts[block], forms.starts[block + 1]):
                if at.signs[j] and j != i:
                    factor = 2 * at.signs[i] * at.signs[j]
                    for z in range(len(at.errors)):
                        at.errors[z] -= factor * forms.products[i, j, z]
            at.signs[i], flips = -at.signs[i], flips + 1
        mask >>= 1
    return flips


@inline
def _reduced(system: System, rank: int, bits: int, flips: int) -> tuple[int, int]:
    for row in range(rank):
        if bits & system.changes[row] & -system.changes[row]:
            bits, flips = bits ^ system.changes[row], flips ^ system.flips[row]
    return bits, flips


@subroutine
def _eliminate(forms: SignForms, at: SignScratch, first: int, last: int, system: System) -> tuple[int, int]:
    """Solve for the lowest bit of the errors that these blocks can change. Returns the rank and nullity."""
    rank = nullity = 0
    for block in range(first, last + 1):
        leading = True  # flipping all of a block's signs translates it, so the first one can stay
        for i in range(forms.starts[block], forms.starts[block + 1]):
            if at.signs[i] and not leading:
                change = 0
                for j in range(forms.starts[block], forms.starts[block + 1]):
                    if at.signs[j] and j != i:
                        change ^= forms.parities[i, j]
                change, flips = _reduced(system, rank, change, 1 << i - forms.starts[first])
                if change:
                    system.changes[rank], system.flips[rank], rank = change, flips, rank + 1
                else:
                    system.idle[nullity], nullity = flips, nullity + 1
            leading &= not at.signs[i]
    return rank, nullity


@subroutine
def _start(forms: SignForms, margins: Array, at: SignScratch) -> None:
    """Take every sign as +1."""
    for z in range(len(at.errors)):
        at.errors[z] = 0
    for block in range(3):
        for i in range(forms.starts[block], forms.starts[block + 1]):
            at.signs[i] = margins[i] & 1
            for j in range(forms.starts[block], i + 1):
                if at.signs[i] and at.signs[j]:
                    for z in range(len(at.errors)):
                        at.errors[z] += forms.products[i, j, z]


@inline
def _is_family(at: SignScratch) -> bool:
    wrong = 0
    for z in range(len(at.errors)):
        at.squares[z] += float(at.errors[z]) ** 2
        wrong |= at.errors[z]
    return not wrong


@kernel
def solve(forms: SignForms, margins: Array, limit: int, at: SignScratch, stop: Array) -> tuple[int, int, int]:
    """The first row of margins with a family, or −1, and the numbers of triples tried and of signs flipped.

    The family's signs are left in the scratch. The search gives up once it has flipped more than the limit.
    """
    tried, flips, first_of_d = 0, 0, forms.starts[2]
    for row in range(len(margins)):
        _start(forms, margins[row], at)
        rank, free_in_d = _eliminate(forms, at, 2, 2, at.modulo_4)
        left, chosen = _reduced(at.modulo_4, rank, _bits(at.errors, 1), 0)
        if left or _bits(at.errors, 0):
            continue
        flips += _flip(forms, at, first_of_d, chosen)
        rank, free = _eliminate(forms, at, 0, 1, at.modulo_8)
        for outer in range(1 << free_in_d):  # both loops follow a Gray code
            flips += _flip(forms, at, first_of_d, at.modulo_4.idle[_lowest(outer)] if outer else 0)
            left, chosen = _reduced(at.modulo_8, rank, _bits(at.errors, 2), 0)
            for inner in range(0 if left else 1 << free):
                flips += _flip(forms, at, 0, at.modulo_8.idle[_lowest(inner)] if inner else chosen)
                tried += 1
                if _is_family(at):
                    return row, tried, flips
                if flips > limit or stop[0]:
                    break
            if flips > limit or stop[0]:
                return -1, tried, flips
    return -1, tried, flips
