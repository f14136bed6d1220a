"""A kernel's vectors give what numpy's arrays give for the same code."""

from typing import NamedTuple

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from models.numerics.vectors import load, moved, outer, product, store, vector


class Pair(NamedTuple):
    many: object
    one: float


def every_operation(given, found):
    a, b, matrix = load(given, 1, 3), vector((given[4], given[5], given[0])), load(given, 6, 9)
    c = -a * b + 2 - a / 4 + 1 / (1 + b * b)
    c += (a < b) * np.minimum(a, 0.5) - np.maximum(a, b)
    store(found, 1, moved(Pair(c, np.sum(a)), given[0], Pair(product(a, matrix), b[1])))
    store(found, 5, (outer(a, b),))


compiled = numba.njit(every_operation)


@given(arrays(float, 15, elements=st.floats(-10, 10)))
def test_compiled_vectors_agree_with_arrays(numbers):
    plain, fast = np.full((2, 15), 7.0)
    every_operation(numbers, plain)
    compiled(numbers, fast)
    assert fast == pytest.approx(plain, abs=1e-10)
    assert fast[0] == fast[-1] == 7


def test_an_array_with_gaps_does_not_compile():
    with pytest.raises(numba.TypingError):
        compiled(np.zeros(30)[::2], np.zeros(15))
