"""Moving numbers between lanes: the only code that depends on the processor."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ...spaces.kernels.basics import inline
from ...spaces.vectors import I1, I32, I64, Vector, address, call, has_feature, instruction, shuffle


@intrinsic
def can_pick(_: Any) -> Any:
    """Whether ``pick`` is fast here. A constant, so the branch not taken is compiled away."""
    return instruction(types.boolean, (), lambda context, _: I1(has_feature(context, "avx512f")))


@intrinsic
def pick(_: Any, table: Any, indices: Any) -> Any:
    """``table[indices & 31]``, lane by lane."""

    def emit(context: Any, builder: Any, entries: Any, chosen: Any) -> Any:
        if not has_feature(context, "avx512f"):
            picked = entries
            for lane in map(I32, range(32)):
                index = builder.and_(builder.extract_element(chosen, lane), I32(31))
                picked = builder.insert_element(picked, builder.extract_element(entries, index), lane)
            return picked
        halves = range(16), range(16, 32)
        low, high = (shuffle(builder, entries, half) for half in halves)
        name = "llvm.x86.avx512.vpermi2var.d.512"
        first, second = (
            call(builder, name, low.type, low, shuffle(builder, chosen, half), high) for half in halves
        )
        return shuffle(builder, first, range(32), second)

    return instruction(table, (table, indices), emit)


@intrinsic
def load_halves(_: Any, masks: Any, offset: Any) -> Any:
    """The low and the high 32 bits of 32 masks."""
    halves = types.UniTuple(Vector(types.int32), 2)

    def emit(context: Any, builder: Any, source: Any, at: Any) -> Any:
        wide = ir.VectorType(I32, 64)
        words = builder.load(address(context, builder, masks, source, at, wide), align=1, typ=wide)
        return context.make_tuple(builder, halves, [shuffle(builder, words, range(k, 64, 2)) for k in (0, 1)])

    return instruction(halves, (masks, types.int64), emit)


@inline
def next_piece(low: Any, high: Any) -> tuple[Any, Any]:
    """The halves of the masks shifted down by the five bits that ``pick`` reads."""
    return (low >> 5) ^ (high << 27), high >> 5


@intrinsic
def store_chosen(_: Any, array: Any, offset: Any, masks: Any, chosen: Any) -> Any:
    """Write the lanes named by the bits of ``chosen`` side by side. May overwrite eight elements in all."""

    def emit(context: Any, builder: Any, target: Any, at: Any, x: Any, bits: Any) -> Any:
        pack = (
            _pack_avx512
            if has_feature(context, "avx512f")
            else _pack_avx2
            if has_feature(context, "avx2")
            else _pack_anywhere
        )
        for first_lane, piece in pack(context, builder, x, bits):
            before = builder.ctpop(builder.and_(bits, I64((1 << first_lane) - 1)))
            place = address(context, builder, array, target, builder.add(at, before), piece.type)
            builder.store(piece, place, align=1)
        return context.get_dummy_value()

    return instruction(types.void, (array, types.int64, Vector(types.int64), types.int64), emit)


def _pack_avx512(_: Any, builder: Any, x: Any, bits: Any) -> list[tuple[int, Any]]:
    lanes = builder.bitcast(builder.trunc(bits, ir.IntType(8)), ir.VectorType(I1, 8))
    return [(0, call(builder, "llvm.x86.avx512.mask.compress.v8i64", x.type, x, x, lanes))]


def _pack_avx2(context: Any, builder: Any, x: Any, bits: Any) -> list[tuple[int, Any]]:
    words = ir.VectorType(I32, 8)
    orders = [sorted(range(8), key=lambda word: not choice >> word // 2 & 1) for choice in range(16)]
    constant = ir.Constant(ir.ArrayType(words, 16), [ir.Constant(words, order) for order in orders])
    table = context.insert_unique_const(builder.module, "propus.pack_orders", constant)
    pieces = []
    for first in (0, 4):
        choice = builder.and_(builder.lshr(bits, I64(first)), I64(15))
        order = builder.load(builder.gep(table, [I64(0), choice]), align=1, typ=words)
        half = builder.bitcast(shuffle(builder, x, range(first, first + 4)), words)
        pieces.append((first, call(builder, "llvm.x86.avx2.permd", words, half, order)))
    return pieces


def _pack_anywhere(_: Any, builder: Any, x: Any, bits: Any) -> list[tuple[int, Any]]:
    # Every lane is written, with no branch; the next one overwrites a lane that was not chosen.
    return [(lane, builder.extract_element(x, I32(lane))) for lane in range(8)]
