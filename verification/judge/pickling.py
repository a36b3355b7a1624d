"""How claims and verdicts cross between processes: pickled, with every expression exactly as it stands.

sympy's own pickles evaluate an expression again as they are loaded. That takes time, and may change it.
"""

import copyreg
import io
import pickle
from typing import Any

import sympy

#: What `Basic.__new__` sets by itself.
_BUILT = ("_args", "_mhash", "_assumptions")


def packed(value: Any) -> bytes:
    file = io.BytesIO()
    _Pickler(file, pickle.HIGHEST_PROTOCOL).dump(value)
    return file.getvalue()


unpacked = pickle.loads


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if not isinstance(value, sympy.Basic) or not getattr(value, "_args", ()) or value.is_Atom:
            return NotImplemented
        slots = copyreg._slotnames(type(value))  # type: ignore[attr-defined]
        state = {name: getattr(value, name) for name in slots if name not in _BUILT and hasattr(value, name)}
        return _rebuilt, (type(value), value._args, state | getattr(value, "__dict__", {}))


def _rebuilt(kind: type, arguments: tuple[sympy.Basic, ...], state: dict[str, Any]) -> sympy.Basic:
    value = sympy.Basic.__new__(kind, *arguments)
    for name, part in state.items():
        setattr(value, name, part)
    return value
