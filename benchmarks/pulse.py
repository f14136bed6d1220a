"""The full pulse search against brute force."""

import time
from collections.abc import Iterator
from importlib.util import find_spec

import numpy as np

from benchmarks.measure import Figure, seconds
from models.pulse.grid import simulate_grid
from models.pulse.inputs import SearchInputs
from models.pulse.processes import PULSE_SEARCH
from models.pulse.system import score
from models.results import Floats
from models.threads import THREADS
from tests.plain import pulse as plain


def measure() -> Iterator[Figure]:
    inputs, vectorised = SearchInputs(), SearchInputs(engine="numpy")
    PULSE_SEARCH.run(inputs)
    began = time.perf_counter()
    exact = plain.objectives(plain.brute_force(inputs), inputs)
    baseline = time.perf_counter() - began
    one = seconds(lambda: PULSE_SEARCH.run(inputs), 21)
    THREADS.set(2)
    two = seconds(lambda: PULSE_SEARCH.run(inputs), 21)
    THREADS.set(1)
    numpy = seconds(lambda: PULSE_SEARCH.run(vectorised), 3)

    yield Figure("plain numpy baseline, s", baseline)
    yield Figure("numba engine, one thread, s", one)
    yield Figure("numba engine, two threads, s", two)
    yield Figure("numpy engine, s", numpy)
    yield Figure("baseline / numba", baseline / one, at_least=100)
    yield Figure("one thread / two", one / two, at_least=1.6)
    yield Figure("baseline / numpy engine", baseline / numpy, at_least=5)
    for each in (inputs, vectorised):
        ours = score(*simulate_grid(each), each).objective
        yield Figure(f"{each.engine}: largest difference in objective", np.abs(ours - exact).max(), at_most=1e-9)
        yield Figure(
            f"{each.engine}: distance to the baseline's optimum", abs(ours.argmin() - exact.argmin()), at_most=0
        )
    if find_spec("jax"):
        yield from _under_jax(inputs, exact, one)


def _under_jax(inputs: SearchInputs, exact: Floats, ours: float) -> Iterator[Figure]:
    import jax
    import jax.numpy as jnp

    jax.config.update("jax_enable_x64", True)

    @jax.jit
    def brute_force(start: jax.Array, duration: jax.Array, intensity: jax.Array) -> list[jax.Array]:
        def day(number: int, x: list[jax.Array]) -> list[jax.Array]:
            q = jnp.where((start <= number) & (number < start + duration), intensity, 0.0)
            labour = plain.labour_of(q, inputs)
            return jax.lax.fori_loop(0, inputs.steps_per_day, lambda _, y: plain.rk4(y, q, labour, inputs, jnp), x)

        first = [jnp.full(start.size, value, jnp.float64) for value in plain.first_state(inputs)]
        return jax.lax.fori_loop(0, inputs.horizon_days, day, first)

    pulses = plain.all_pulses(inputs)
    compiled = brute_force.lower(*pulses).compile()
    began, cpu = time.perf_counter(), time.process_time()
    x = jax.block_until_ready(compiled(*pulses))
    wall, cpu = time.perf_counter() - began, time.process_time() - cpu
    theirs = plain.objectives({"infected": np.asarray(x[5]), "output": np.asarray(x[6])}, inputs)
    yield Figure("brute force under JAX jit, float64, wall s", wall)
    yield Figure("brute force under JAX jit, float64, CPU s", cpu)
    yield Figure("JAX CPU s / numba", cpu / ours)
    yield Figure("JAX: largest difference in objective", np.abs(theirs - exact).max(), at_most=1e-9)
