"""How much memory an object keeps alive."""

import gc
import sys
from types import BuiltinFunctionType, FunctionType, ModuleType

import numpy as np

_UNUSUAL = (np.ndarray, FunctionType, BuiltinFunctionType, ModuleType, type)


def size_in_bytes(*roots: object) -> int:
    """Returns the bytes that these objects keep alive, each counted once. Code and modules are left
    out."""
    seen: set[int] = set()
    total, layer = 0, list(roots)
    while layer:
        by_id = dict(zip(map(id, layer), layer, strict=True))
        fresh = by_id.keys() - seen
        seen |= fresh
        layer = []
        for each in [each for each in map(by_id.get, fresh) if isinstance(each, _UNUSUAL)]:
            if isinstance(each, np.ndarray):  # The collector does not look inside these.
                layer += [each.base, *each.flat] if each.dtype == object else [each.base]
                continue
            fresh.remove(id(each))
            if isinstance(each, FunctionType):
                layer += each.__closure__ or ()
        plain = list(map(by_id.get, fresh))
        total += sum(map(sys.getsizeof, plain))
        layer += gc.get_referents(*plain)
    return total
