"""How much memory an object keeps alive."""

import gc
import sys
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any

import numpy as np

_SHARED = (type, ModuleType, BuiltinFunctionType)


def size_in_bytes(*roots: object) -> int:
    """Returns the bytes that these objects keep alive, each counted once. Code and modules are left
    out."""
    seen: set[int] = set()
    total, layer = 0, list(roots)
    while layer:
        fresh = {id(each): each for each in layer if id(each) not in seen}
        seen.update(fresh)
        plain: list[Any] = []
        layer = []
        for each in fresh.values():
            if isinstance(each, FunctionType):
                layer += each.__closure__ or ()
            elif not isinstance(each, _SHARED):
                plain.append(each)
                if isinstance(each, np.ndarray):  # The collector does not look inside these.
                    layer += [each.base, *each.flat] if each.dtype == object else [each.base]
        total += sum(map(sys.getsizeof, plain))
        layer += gc.get_referents(*plain)
    return total
