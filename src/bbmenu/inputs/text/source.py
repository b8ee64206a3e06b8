"""The one place where bytes are read and decoded."""

import codecs
import os
import sys
import warnings
from dataclasses import dataclass
from pathlib import Path

from bbmenu.model import limits
from bbmenu.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {
    b"PK\x03\x04": "a spreadsheet or zip file. Save the sheet as CSV.",
    b"\xd0\xcf\x11\xe0": "an Excel file. Save the sheet as CSV.",
    b"\x1f\x8b": "compressed. Unpack it first.",
}


class InputWarning(UserWarning):
    """Something in the input was guessed at or passed over."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


@dataclass(frozen=True, eq=False)
class Source:
    """A file's bytes, the name to call it by, and the folder that its paths are relative to."""

    name: str
    raw: bytes
    folder: Path = Path()

    def text(self) -> str:
        """The decoded text, with plain line feeds."""
        text = self._decoded().lstrip("\ufeff").rstrip("\x1a")
        if "\0" in text:
            line = text.count("\n", 0, text.index("\0")) + 1
            raise InputError(f"line {line}", "a NUL byte is not text. Remove it, or save as UTF-8.")
        return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text

    def _decoded(self) -> str:
        raw = self.raw
        for start, problem in _BINARY.items():
            if raw.startswith(start):
                raise InputError("", f"this is {problem}")
        marked = next((codec for mark, codec in _MARKS if raw.startswith(mark)), None)
        guesses = ["utf-8", "windows-1252"]
        if 8 * raw[:200].count(0) > len(raw[:200]):
            guesses = ["utf-16-be" if raw[:200:2].count(0) > raw[1:200:2].count(0) else "utf-16-le"]
        for codec in [marked] if marked else guesses:
            try:
                text = raw.decode(codec)
            except UnicodeDecodeError:
                continue
            if not marked and codec != "utf-8":
                warn(f"{self.name} is not UTF-8, so its encoding was guessed to be {codec}.")
            return text
        raise InputError("", "its encoding cannot be told. Save it as UTF-8.")


def read(path: str | os.PathLike[str]) -> Source:
    """Read a file, or standard input for "-"."""
    name, fix = os.fspath(path), "Split it into smaller files."
    try:
        if name == "-":
            source = Source("standard input", sys.stdin.buffer.read(limits.FILE_BYTES + 1))
        else:
            with open(name, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                limits.require_at_most(size, limits.FILE_BYTES, name, "bytes", fix)
                raw = file.read() if size else file.read(limits.FILE_BYTES + 1)
            source = Source(name, raw, Path(name).parent)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or "it is not a file name"
        raise InputError(name[:300], f"it cannot be read ({why}). Check the path.") from None
    limits.require_at_most(len(source.raw), limits.FILE_BYTES, source.name, "bytes", fix)
    return source
