"""Keywords that several functions share."""

from typing import TypeVar

from bbmenu.model.errors import InputError, option

_Given = TypeVar("_Given")


def one_exposure(eps: _Given | None, exposure: _Given | None) -> _Given | None:
    """`eps` and `exposure` are two names for one option."""
    if eps is not None and exposure is not None:
        raise InputError(
            option("exposure"), f"{option('eps')} is the same option. Give one of them."
        )
    return exposure if eps is None else eps
