"""Bytes as text, in whatever encoding they were saved."""

import codecs
import warnings

from bbmenu.model.errors import InputError, InputWarning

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


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def _by_codec(raw: bytes, name: str) -> str:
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
            warn(f"{name} is not UTF-8, so its encoding was guessed to be {codec}.")
        return text
    raise InputError("", "its encoding cannot be told. Save it as UTF-8.")


def decoded(raw: bytes, name: str) -> str:
    """The decoded text, with plain line feeds."""
    text = _by_codec(raw, name).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line}", "a NUL byte is not text. Remove it, or save as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
