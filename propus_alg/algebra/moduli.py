"""The questions about a field's modulus that galois answers. A prime field needs none of them."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from .units import least_primitive_root


@contextmanager
def _galois_over(p: int) -> Iterator[tuple[Any, Any]]:
    """galois and its GF(p), interpreted for the moment: compiling takes seconds, and the work is tiny."""
    import galois

    # galois shares the class with the user's own code, so one that exists already must get its mode back.
    # Calling GF(p) to ask for the mode would compile a class that does not.
    modes = {field: field.ufunc_mode for field in galois.FieldArray.__subclasses__()}
    prime_field = galois.GF(p, compile="python-calculate")
    try:
        yield galois, prime_field
    finally:
        prime_field.compile(modes.get(prime_field, "auto"))


@cache
def conway_polynomial(p: int, n: int) -> tuple[int, ...]:
    if n == 1:
        return 1, -least_primitive_root(p) % p
    with _galois_over(p) as (galois, _):
        return tuple(galois.conway_poly(p, n).coeffs.tolist())


@cache
def is_irreducible(p: int, modulus: tuple[int, ...]) -> bool:
    if len(modulus) == 2:
        return True
    with _galois_over(p) as (galois, prime_field):
        return bool(galois.Poly(modulus, prime_field).is_irreducible())


@cache
def primitive_multiples(p: int, modulus: tuple[int, ...]) -> tuple[int, ...]:
    """The indices of g·α^(n−1), ..., g·α, g for the least primitive element g."""
    n = len(modulus) - 1
    if n == 1:
        return (least_primitive_root(p),)
    with _galois_over(p) as (galois, prime_field):
        polynomial = galois.Poly(modulus, prime_field)
        g = galois.primitive_element(polynomial, method="min")
        # galois 0.4 and 0.5 differ on integers, but agree on lists of coefficients.
        monomials = (galois.Poly([1] + [0] * k, prime_field) for k in reversed(range(n)))
        return tuple(int(g * monomial % polynomial) for monomial in monomials)
