"""The elements of a finite field."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from math import gcd
from numbers import Integral
from typing import TYPE_CHECKING, Any, SupportsIndex

from ..support.arguments import integer
from ..support.errors import InputError, InputTypeError
from .polynomials import polynomial_text
from .values import Value

if TYPE_CHECKING:
    import galois
    import sympy

    from .fields import FiniteField


class FieldElement(Value):
    """An element of a :class:`FiniteField`: a polynomial in its generator. An integer n stands for n·1.

    >>> α = pa.FiniteField(9, modulus="x^2 + 1").gen
    >>> 1 / α, (α + 1) * (α - 1), α.multiplicative_order()
    (2α, 1, 4)
    >>> α.log(), α.is_square()
    (6, True)
    >>> (α + 1).trace(), (α + 1).norm(), int(α * α)
    (2, 2, 2)
    >>> (2 * α + 1).coordinates, (2 * α + 1).to_sympy(), int((2 * α + 1).to_galois())
    ((2, 1), 2*α + 1, 7)
    """

    #: The field that the element lies in.
    field: FiniteField
    #: The place of the element in the field's arrays.
    index: int

    def __init__(self, field: FiniteField, index: int) -> None:
        vars(self).update(field=field, index=index)

    @property
    def coordinates(self) -> tuple[int, ...]:
        """The coefficients, the highest power of the generator first."""
        return tuple(self.field.coordinates()[self.index].tolist())

    def log(self) -> int:
        """The logarithm to the base ``field.primitive_element``."""
        if not self:
            raise InputError("0 is not a power of the primitive element")
        return int(self.field.logarithms()[self.index])

    def multiplicative_order(self) -> int:
        """The least positive power that is 1."""
        return (self.field.order - 1) // gcd(self.log(), self.field.order - 1)

    def is_square(self) -> bool:
        """Whether the element is a square in its field. Zero is one."""
        return not self or self.field.characteristic == 2 or self.log() % 2 == 0

    def trace(self) -> FieldElement:
        r"""The sum :math:`a + a^p + \dots + a^{q/p}`, which lies in the prime field."""
        return self.field.element(self.field.traces()[self.index])

    def norm(self) -> FieldElement:
        r"""The product :math:`a \cdot a^p \cdots a^{q/p}`, which lies in the prime field."""
        return self ** ((self.field.order - 1) // (self.field.characteristic - 1))

    def to_galois(self) -> galois.FieldArray:
        """The same element of ``field.to_galois()``."""
        return self.field.to_galois()(self.index)

    def to_sympy(self) -> sympy.Expr:
        """A sympy polynomial in a symbol named like the generator."""
        import sympy

        return sympy.Poly(self.coordinates, sympy.Symbol(self.field.name)).as_expr()

    def _combine(self, other: object, operation: Callable[[FieldElement], FieldElement]) -> FieldElement:
        return operation(self.field(other)) if isinstance(other, FieldElement | Integral) else NotImplemented

    def _primitive_power(self, exponent: int) -> FieldElement:
        return self.field.element(self.field.powers()[exponent % (self.field.order - 1)])

    def __add__(self, other: FieldElement | SupportsIndex) -> FieldElement:
        return self._combine(other, lambda y: self.field.element(self.field.add_indices(self.index, y.index)))

    def __neg__(self) -> FieldElement:
        return self.field.element(self.field.negation()[self.index])

    def __sub__(self, other: FieldElement | SupportsIndex) -> FieldElement:
        return self._combine(other, lambda y: self + -y)

    def __rsub__(self, other: FieldElement | SupportsIndex) -> FieldElement:
        return self._combine(other, lambda y: y - self)

    def __mul__(self, other: FieldElement | SupportsIndex) -> FieldElement:
        zero = self.field.element(0)
        return self._combine(
            other, lambda y: self._primitive_power(self.log() + y.log()) if self and y else zero
        )

    def __truediv__(self, other: FieldElement | SupportsIndex) -> FieldElement:
        return self._combine(other, lambda y: self * y**-1)

    def __rtruediv__(self, other: FieldElement | SupportsIndex) -> FieldElement:
        return self._combine(other, lambda y: y / self)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> FieldElement:
        exponent = integer(exponent, "the exponent", any_size=True)
        if self:
            return self._primitive_power(self.log() * exponent)
        if exponent < 0:
            raise ZeroDivisionError(f"division by zero in {self.field}")
        return self.field.element(int(exponent == 0))

    def __index__(self) -> int:
        # Given __int__ instead, sympy would use it in Integer(2) * a, and the product would leave the field.
        if self.index >= self.field.characteristic:
            raise InputTypeError(
                f"{self} is not in the prime field of {self.field}; .index numbers all elements"
            )
        return self.index

    def __bool__(self) -> bool:
        return self.index != 0

    def _key(self) -> Hashable:
        return "element", self.field, self.index

    def __eq__(self, other: object) -> bool:
        return self.index == self.field(other).index if isinstance(other, Integral) else super().__eq__(other)

    def __hash__(self) -> int:
        return hash(self.index)

    def __reduce__(self) -> tuple[Any, ...]:
        return FieldElement, (self.field, self.index)

    def __repr__(self) -> str:
        return polynomial_text(self.coordinates, self.field.name)

    def latex(self) -> str:
        return self.field._element_latex(self.index)
