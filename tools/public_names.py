"""Every public name, as it is written after `ia.`."""

import ialib as ia

PUBLIC = ia.__all__ + [
    f"{module}.{name}"
    for module in ("plots", "explore", "bank", "datasets")
    for name in getattr(ia, module).__all__
]
