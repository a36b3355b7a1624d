"""Compiling with Numba, and keeping the machine code from one process to the next where that is possible.

Compiled functions are also right as plain Python, which is how ``NUMBA_DISABLE_JIT=1`` runs them. There,
NumPy's scalars keep their width, booleans add as ``or``, and an overflow warns. So arithmetic is done in
``int64``. An index is cast to ``uint64`` at the last moment, which spares Numba's test for negative ones.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from importlib.resources import files
from typing import Any, TypeVar

from numba import njit, types
from numba.core.caching import FunctionCache
from numba.extending import is_jitted, lower_builtin, type_callable

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile the function on its first call. It may use the functions and constants of this folder only.

    Numba builds those into the machine code, yet looks for changes in the function's own file alone.
    So the name under which the code is kept carries a digest of the whole folder.
    """
    function.__qualname__ += f"_{_SOURCE_DIGEST}"
    dispatcher: Any = njit(nogil=True, no_cfunc_wrapper=True)(function)
    if is_jitted(dispatcher):
        with suppress(RuntimeError, OSError):  # no directory can be written: each process compiles anew
            dispatcher._cache = _OptionalCache(function)  # as ``cache=True`` does with Numba's own class
    return dispatcher


class _OptionalCache(FunctionCache):
    """A cache that only saves time: a damaged file or a full disk costs a compilation, and nothing more."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle may raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, result)


def _source_digest() -> str:
    sources = sorted((path for path in files(__package__).iterdir() if path.name.endswith(".py")), key=str)
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]


_SOURCE_DIGEST = _source_digest()


def bit_count(word: Any) -> int:
    """Return the number of bits set in a word that is not negative. Compiled, it is one instruction."""
    return int(word).bit_count()


@type_callable(bit_count)
def _type_bit_count(context: Any) -> Any:
    return lambda word: types.int64


@lower_builtin(bit_count, types.Integer)
def _lower_bit_count(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return context.cast(builder, builder.ctpop(arguments[0]), signature.args[0], types.int64)
