"""Keeps compiled kernels on disk, in place of numba's own cache.

That one fails for good on a damaged file, and misses a change to a kernel in another module. On Windows its paths can
pass the limit of 260 characters, and it takes a folder for writable that is not.
"""

import logging
import os
import pickle
import re
import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

import numba
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from platformdirs import user_cache_path

_ROOT = Path(__file__).parents[3]
_SEAL_BYTES = sha256().digest_size
_log = logging.getLogger(__name__)


class KernelCache(NullCache):  # type: ignore[misc]
    """A file for each signature of one kernel. A file that is damaged or out of date is compiled and written again."""

    def __init__(self, module: str, name: str) -> None:
        self._module, self._name = module, name

    def load_overload(self, signature: object, context: Any) -> Any:
        context.refresh()
        for path in self._paths(signature, context.codegen()):
            with suppress(OSError):
                content = path.read_bytes()
                seal, code = content[:_SEAL_BYTES], content[_SEAL_BYTES:]
                if seal == self._seal(code):
                    return self._rebuilt(code, context)
        return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        """In the first folder that takes it. With none, each process compiles for itself."""
        if compiled.library.has_dynamic_globals:  # addresses that hold in this process alone
            _log.warning("The kernel %s cannot be cached, since it uses a large global array or a pointer.", self._name)
            return
        code = serialize.dumps(compiled._reduce())
        for path in self._paths(signature, compiled.codegen):
            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(self._seal(code) + code)  # the seal also exposes a write that was cut short
                return

    def _paths(self, signature: object, codegen: Any) -> list[Path]:
        made_for = (_ROOT, self._module, self._name, signature, codegen.magic_tuple(), sys.implementation.cache_tag)
        name = sha256(repr(made_for).encode()).hexdigest()[:16]
        return [folder / f"{name}.kernel" for folder in cache_folders()]

    def _seal(self, code: bytes) -> bytes:
        return sha256(numba.__version__.encode() + _source_digest(self._module) + code).digest()

    def _rebuilt(self, code: bytes, context: Any) -> Any:
        try:
            return CompileResult._rebuild(context, *pickle.loads(code))
        except Exception:
            _log.warning("The cached kernel %s could not be loaded, and is compiled again.", self._name, exc_info=True)
            return None


def cache_folders() -> list[Path]:
    """The first is usually the one. The user's own is for an install that is read-only, or whose path is too long."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return [Path(chosen or Path(__file__).with_name("__pycache__")), user_cache_path("shaftplan", appauthor=False)]


@cache
def _source_digest(module: str) -> bytes:
    """Of a module of the solver and of all those that it imports, since a kernel is cached with all that it calls."""
    sources: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        if (name := waiting.pop()) not in sources:
            sources[name] = _source(name)
            waiting += _imported_modules(sources[name])
    return sha256(b"".join(sorted(sources.values()))).digest()


def _source(module: str) -> bytes:
    """Empty for a name that is no module."""
    place = _ROOT.joinpath(*module.split("."))
    return b"".join(path.read_bytes() for path in (place.with_suffix(".py"), place / "__init__.py") if path.is_file())


def _imported_modules(source: bytes) -> list[str]:
    """In `from a import b`, either a or a.b may be the module."""
    imports = re.findall(r"^from (scheduler\.solver[.\w]*) import (\([^)]*|.*)", source.decode(), re.MULTILINE)
    return [
        module
        for origin, names in imports
        for module in (origin, *(f"{origin}.{name}" for name in re.findall(r"\w+", names)))
    ]
