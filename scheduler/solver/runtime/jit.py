"""How the search is compiled, and its random numbers."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., object])
Seed = NDArray[np.uint64]

# Kernels allocate nothing, so they can do without numba's reference counting of every array that they pass on.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """A kernel that Python calls. It is cached, with all that it calls."""
    kernel = numba.njit(nogil=True, **_OPTIONS)(function)
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _cache_folder(function.__module__)
    with suppress(RuntimeError):  # nowhere to write: compile in each process
        kernel.enable_caching()
    numba.config.CACHE_DIR = usual
    return cast(Function, kernel)


def inner(function: Function) -> Function:
    """A kernel that only kernels call, which takes less time to compile."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


@cache
def _cache_folder(module: str) -> str:
    """Named after the source that `module` rests on, since numba misses a change to a kernel in another file."""
    here = Path(__file__).parent
    digest = sha256(b"".join(sorted(_sources(module)))).hexdigest()[:12]
    beside_source = here / "__pycache__" if os.access(here, os.W_OK) else None
    return str(Path(numba.config.CACHE_DIR or beside_source or user_cache_path("shaftplan")) / f"kernels-{digest}")


@cache
def _sources(module: str) -> frozenset[bytes]:
    """The source of a module of the solver, and of those that it imports from."""
    path = Path(__file__).parents[3].joinpath(*module.split(".")).with_suffix(".py")
    source = path.read_bytes() if path.is_file() else b""
    imported = re.findall(rb"^from (scheduler\.solver[.\w]+) import", source, re.MULTILINE)
    return frozenset([source]).union(*(_sources(name.decode()) for name in imported))


def new_seed(seed: int) -> Seed:
    return np.array([seed % 2**64], np.uint64)


@inner
def uniform(seed: Seed) -> float:
    """From 0 up to 1, by SplitMix64. The state is the caller's, so that solves in other threads do not disturb it."""
    seed[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = seed[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inner
def below(seed: Seed, count: int) -> int:
    return int(uniform(seed) * count)
