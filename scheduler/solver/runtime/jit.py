"""How the search is compiled, and its random numbers."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from scheduler.solver.runtime.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., object])
Seed = NDArray[np.uint64]

# Kernels allocate nothing, so they can do without numba's reference counting of every array that they pass on.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """A kernel that Python calls. It is cached, with all that it calls."""
    kernel = numba.njit(nogil=True, **_OPTIONS)(function)
    kernel._cache = KernelCache(function.__module__, function.__qualname__)
    return cast(Function, kernel)


def inner(function: Function) -> Function:
    """A kernel that only kernels call, which takes less time to compile."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A small kernel that is built into its callers, since passing a tuple of arrays costs more than its work."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


@inlined
def lowest_bit(word: np.uint64) -> int:
    """The index of the lowest set bit."""
    return int(np.int64(trailing_zeros(word)))


def new_seed(seed: int) -> Seed:
    return np.array([seed % 2**64], np.uint64)


@inlined
def uniform(seed: Seed) -> float:
    """From 0 up to 1, by SplitMix64. The state is the caller's, so that solves in other threads do not disturb it."""
    seed[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = seed[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inlined
def below(seed: Seed, count: int) -> int:
    return int(uniform(seed) * count)
