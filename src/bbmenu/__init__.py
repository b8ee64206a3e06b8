"""Repair a mechanism's payments into a menu of rules that each sum to exactly zero.

Each name loads its module on first use, so that importing bbmenu costs nothing.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bbmenu.api.audit import audit
    from bbmenu.api.backtest import backtest
    from bbmenu.api.frontier import frontier
    from bbmenu.api.repair import Repair, load, repair, repair_homogeneous
    from bbmenu.api.settle import Settlement, settle
    from bbmenu.api.verify import verify
    from bbmenu.inputs.text.source import InputWarning
    from bbmenu.model.errors import InputError, Refusal

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "InputWarning",
    "Refusal",
    "Repair",
    "Settlement",
    "audit",
    "backtest",
    "frontier",
    "load",
    "repair",
    "repair_homogeneous",
    "settle",
    "verify",
]

_HOMES = {
    "InputError": "model.errors",
    "InputWarning": "inputs.text.source",
    "Refusal": "model.errors",
    "Repair": "api.repair",
    "Settlement": "api.settle",
    "load": "api.repair",
    "repair_homogeneous": "api.repair",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'bbmenu' has no attribute {name!r}")
    return getattr(importlib.import_module(f"bbmenu.{_HOMES.get(name, f'api.{name}')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
