"""Standard output for a file format."""

import io
import sys
from typing import TextIO


def export() -> TextIO:
    """It is UTF-8 in any locale, unless a terminal is to show it."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    return sys.stdout
