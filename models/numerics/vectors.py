"""Short vectors that a kernel keeps in SIMD registers, so that its equations can be written as numpy.

Outside a kernel, the functions at the top work on arrays. Inside one they work on a `Vector`, whose width is part of
its type. It also has + − * / <, indexing, `np.sum`, `np.minimum` and `np.maximum`.
"""

import operator
from collections.abc import Callable
from functools import partial, reduce
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from models.numerics.arrays import Floats

T = TypeVar("T", bound=tuple[Any, ...])
Code = Any  # a value in LLVM's code, or the builder of that code


def vector(values: tuple[float, ...]) -> Floats:
    return np.array(values)


def load(array: Floats, first: int, width: int) -> Floats:
    """From a contiguous array, as if it were flat. The width must be a constant."""
    return array.ravel()[first : first + width].copy()


def store(array: Floats, first: int, values: tuple[Any, ...]) -> None:
    """Vectors and floats, one after another."""
    flat = np.hstack(values)
    array.ravel()[first : first + len(flat)] = flat


def moved(x: T, h: float, slope: T) -> T:
    """x + h · slope, for named tuples of vectors and floats."""
    return type(x)(*(a + h * b for a, b in zip(x, slope, strict=True)))


def product(row: Floats, matrix: Floats) -> Floats:
    """The matrix is square, and flat."""
    return row @ matrix.reshape(len(row), len(row))


def outer(column: Floats, row: Floats) -> Floats:
    """Flat."""
    return np.outer(column, row).ravel()


class Vector(types.Type):  # type: ignore[misc]
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(f"Vector({width})")


@register_model(Vector)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Vector) -> None:
        super().__init__(manager, kind, ir.VectorType(ir.DoubleType(), kind.width))


def _teach(function: Any, takes: tuple[Any, ...], gives: Callable[..., Any], code: Callable[..., Code]) -> None:
    """Where a function takes these types, it gives that one. `code` gets the builder, that type and the values."""

    class Typing(AbstractTemplate):  # type: ignore[misc]
        key, prefer_literal = function, True

        def generic(self, given: tuple[Any, ...], _: Any) -> Any:
            is_contiguous = all(getattr(each, "layout", "C") == "C" for each in given)
            if not (len(given) == len(takes) and all(map(isinstance, given, takes)) and is_contiguous):
                return None
            pairs = zip(given, takes, strict=True)
            return gives(*given)(*(types.float64 if kind is types.Number else each for each, kind in pairs))

    def lower(context: Any, builder: Code, called: Any, values: list[Code]) -> Code:
        if takes[0] is types.Array:
            first = builder.gep(context.make_array(called.args[0])(context, builder, values[0]).data, [values[1]])
            values = [first, *values[2:]]
        return code(builder, context.get_value_type(called.return_type), *values)

    infer_global(function, types.Function(Typing))
    lower_builtin(function, *takes)(lower)


def _pick(builder: Code, value: Code, places: Any) -> Code:
    mask = [int(each) for each in places]
    return builder.shuffle_vector(value, value, ir.VectorType(ir.IntType(32), len(mask))(mask))


def _pack(builder: Code, kind: Any, values: list[Code]) -> Code:
    packed = kind(ir.Undefined)
    for at, value in enumerate(values):
        packed = builder.insert_element(packed, value, cgutils.int32_t(at))
    return packed


def _as(builder: Code, kind: Any, value: Code) -> Code:
    """A float stands for a vector that is full of it."""
    return value if value.type == kind else _pick(builder, _pack(builder, kind, [value]), [0] * kind.count)


def _elementwise(operation: Callable[..., Code], builder: Code, kind: Any, *values: Code) -> Code:
    return operation(builder, *(_as(builder, kind, each) for each in values))


def _sum(builder: Code, kind: Any, value: Code) -> Code:
    name = f"llvm.vector.reduce.fadd.v{value.type.count}f64"
    add_up = cgutils.get_or_insert_function(builder.module, ir.FunctionType(kind, [kind, value.type]), name)
    return builder.call(add_up, [kind(-0.0), value], fastmath=["reassoc"])


def _store(builder: Code, kind: Any, first: Code, values: Code) -> Code:
    for value in _fields(builder, values):
        builder.store(value, builder.bitcast(first, value.type.as_pointer()), align=8)
        first = builder.gep(first, [cgutils.int32_t(getattr(value.type, "count", 1))])
    return kind(None)


def _moved(builder: Code, _: Any, x: Code, h: Code, slope: Code) -> Code:
    for at, (a, b) in enumerate(zip(_fields(builder, x), _fields(builder, slope), strict=True)):
        x = builder.insert_value(x, builder.fadd(a, builder.fmul(_as(builder, b.type, h), b)), at)
    return x


def _product(builder: Code, kind: Any, row: Code, matrix: Code) -> Code:
    rows = enumerate(np.arange(kind.count**2).reshape(kind.count, -1))
    terms = (builder.fmul(_pick(builder, row, [at] * kind.count), _pick(builder, matrix, each)) for at, each in rows)
    return reduce(builder.fadd, terms)


def _outer(builder: Code, kind: Any, column: Code, row: Code) -> Code:
    down, across = np.divmod(np.arange(kind.count), row.type.count)
    return builder.fmul(_pick(builder, column, down), _pick(builder, row, across))


def _fields(builder: Code, values: Code) -> list[Code]:
    return [builder.extract_value(values, at) for at in range(len(values.type.elements))]


def _widest(*given: Any) -> Any:
    return next(each for each in given if isinstance(each, Vector))


_OPERATIONS: dict[Any, Callable[..., Code]] = {
    operator.add: ir.IRBuilder.fadd,
    operator.iadd: ir.IRBuilder.fadd,
    operator.sub: ir.IRBuilder.fsub,
    operator.mul: ir.IRBuilder.fmul,
    operator.truediv: ir.IRBuilder.fdiv,
    operator.lt: lambda builder, a, b: builder.uitofp(builder.fcmp_ordered("<", a, b), a.type),
    np.minimum: lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), b, a),
    np.maximum: lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), b, a),
}
for _function, _operation in _OPERATIONS.items():
    for _takes in ((Vector, Vector), (Vector, types.Number), (types.Number, Vector)):
        _teach(_function, _takes, _widest, partial(_elementwise, _operation))
_teach(operator.neg, (Vector,), _widest, lambda builder, _, value: builder.fneg(value))
_teach(
    operator.getitem, (Vector, types.Integer), lambda *_: types.float64, lambda b, _, *each: b.extract_element(*each)
)
_teach(np.sum, (Vector,), lambda _: types.float64, _sum)
_teach(vector, (types.UniTuple,), lambda each: Vector(len(each)), lambda b, kind, x: _pack(b, kind, _fields(b, x)))
_teach(
    load,
    (types.Array, types.Integer, types.IntegerLiteral),
    lambda _, __, width: Vector(width.literal_value),
    lambda builder, kind, first, _: builder.load(builder.bitcast(first, kind.as_pointer()), align=8),
)
_teach(store, (types.Array, types.Integer, types.BaseTuple), lambda *_: types.none, _store)
_teach(moved, (types.BaseTuple, types.Number, types.BaseTuple), lambda x, *_: x, _moved)
_teach(product, (Vector, Vector), _widest, _product)
_teach(outer, (Vector, Vector), lambda column, row: Vector(column.width * row.width), _outer)
