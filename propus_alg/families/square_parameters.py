"""Parameter sets as solutions of ξ² + 2η² + ζ² = 4v, and the series Π_s and Π'_s with v = s²."""

from collections.abc import Iterable
from math import comb

from ..number_theory import companion_solutions
from ..support.arguments import integer
from ..support.errors import InputError, InputTypeError
from .parameters import ParameterSet


def parameter_set_from_solution(solution: Iterable[int]) -> ParameterSet:
    r"""The parameter set of a positive odd solution of :math:`\xi^2 + 2\eta^2 + \zeta^2 = 4v`.

    The solution determines :math:`v`, and the sizes are :math:`(v - \xi)/2`, :math:`(v - \eta)/2` and
    :math:`(v - \zeta)/2`. This is a bijection onto the sets with an odd :math:`v` and all sizes
    below :math:`v/2`.

    >>> pa.parameter_set_from_solution((1, 5, 7))
    (25; 12, 10, 10, 9; 16)

    Reference: Balonin, Đoković and Karbovskiy, section 4.
    """
    try:
        xi, eta, zeta = solution
    except (TypeError, ValueError):
        raise InputTypeError(f"solution must be three integers (ξ, η, ζ), not {solution!r}") from None
    xi, eta, zeta = entries = [integer(x, "each entry of solution", minimum=1) for x in (xi, eta, zeta)]
    if any(x % 2 == 0 for x in entries):
        raise InputError(f"each entry of solution must be odd, and {tuple(entries)} has an even one")
    v = (xi**2 + 2 * eta**2 + zeta**2) // 4
    return ParameterSet(v, (v - xi) // 2, (v - eta) // 2, (v - zeta) // 2)


def solution_from_parameter_set(parameters: ParameterSet) -> tuple[int, int, int]:
    r"""The solution :math:`(v - 2a, v - 2b, v - 2d)`: the inverse of :func:`parameter_set_from_solution`.

    >>> pa.solution_from_parameter_set(pa.ParameterSet(25, 12, 10, 9))
    (1, 5, 7)
    """
    if not isinstance(parameters, ParameterSet):
        raise InputTypeError(f"parameters must be a ParameterSet, not {parameters!r}")
    v, (a, b, d) = parameters.v, parameters.sizes
    if parameters.bordered:
        raise InputError(f"parameters must have no border, and {parameters} has one")
    if v % 2 == 0 or 2 * max(a, b, d) > v:
        raise InputError(f"parameters must have an odd v and all sizes below v/2, not {parameters}")
    return v - 2 * a, v - 2 * b, v - 2 * d


def exceptional_parameter_set(s: int) -> ParameterSet:
    r"""The set :math:`\Pi_s`, in which :math:`v = s^2` and all four blocks have size :math:`\binom{s}{2}`.

    >>> pa.exceptional_parameter_set(5)
    (25; 10, 10, 10, 10; 15)

    Reference: Balonin, Đoković and Karbovskiy, section 4.
    """
    s = integer(s, "s", minimum=2)
    return ParameterSet(s * s, comb(s, 2), comb(s, 2), comb(s, 2))


def companion_parameter_sets(s: int) -> list[ParameterSet]:
    r"""The normalized sets other than :math:`\Pi_s` with :math:`v = s^2` and :math:`b = \binom{s}{2}`.

    Their other sizes are :math:`\binom{s}{2} + \alpha` and :math:`\binom{s}{2} - \beta`, for the
    :func:`companion_solutions` with :math:`\alpha < s/2`. A prime :math:`s \equiv 1 \pmod 4` has
    exactly one, :math:`\Pi'_s`.

    >>> pa.companion_parameter_sets(5)
    [(25; 12, 10, 10, 9; 16)]
    >>> len(pa.companion_parameter_sets(7)), len(pa.companion_parameter_sets(65))
    (0, 4)

    Reference: Balonin, Đoković and Karbovskiy, section 4.
    """
    s = integer(s, "s", minimum=2)
    size = comb(s, 2)
    return [
        ParameterSet(s * s, size + alpha, size, size - beta)
        for alpha, beta in companion_solutions(s)
        if 2 * alpha < s
    ]
