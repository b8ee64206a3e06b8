"""Bytes as text, in whatever encoding they were saved."""

import codecs
import re
import warnings

from bbmenu.base.errors import InputError, InputWarning

_BYTE_ORDER_MARKS = (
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
# Two kana or common kanji in a row, unless they could be Western quotes, or Czech capitals.
_SHIFT_JIS = re.compile(
    rb"(?!(?:[\x91-\x97][ -~]){2}|(?:[\x8a\x8c\x8e][A-Z]){2})"
    rb"(?:[\x82\x83\x88-\x98][\x40-\xfc]){2}"
)


def warn(message: str) -> None:
    """Tell the user that something in the input was guessed at or passed over."""
    warnings.warn(message, InputWarning, stacklevel=2)


def _require_one_encoding(raw: bytes, marked: bool) -> None:
    """Refuse a file that is UTF-8 in part: under any one reading, a name would become two.

    A byte order mark says that the first line is UTF-8.
    """
    first_utf8: int | None = None
    first_other: int | None = None
    for number, line in enumerate(raw.splitlines(), 1):
        if line.isascii():
            continue
        is_utf8 = line.decode(errors="ignore").encode() == line
        if is_utf8:
            first_utf8 = first_utf8 or number
        else:
            first_other = first_other or number
        if first_other and (marked or first_utf8):
            problem = f"this line is not UTF-8, though line {first_utf8 or 1} is."
            fix = "The file mixes encodings. Type the line again, and save as UTF-8."
            raise InputError(f"line {first_other}", f"{problem} {fix}")


def _is_shift_jis(raw: bytes) -> bool:
    """Say whether the bytes are valid Shift-JIS, and hold Japanese when read so."""
    text = raw.decode("cp932", errors="replace")
    return "\ufffd" not in text and _SHIFT_JIS.search(raw) is not None


def _likely_codecs(raw: bytes) -> list[str]:
    """List the encodings to try on a file without a mark. Many zero bytes betray UTF-16."""
    start = raw[:200]
    if 8 * start.count(0) <= len(start):
        return ["utf-8", "windows-1252"]
    zeros_come_first = start[::2].count(0) > start[1::2].count(0)
    return ["utf-16-be" if zeros_come_first else "utf-16-le"]


def _by_codec(raw: bytes, name: str) -> str:
    """Decode by the byte order mark, or else by the first encoding that fits. A guess is told."""
    for start, problem in _BINARY.items():
        if raw.startswith(start):
            raise InputError("", f"this is {problem}")
    marked = next((codec for mark, codec in _BYTE_ORDER_MARKS if raw.startswith(mark)), None)
    candidates = [marked] if marked else _likely_codecs(raw)
    for codec in candidates:
        try:
            text = raw.decode(codec)
        except UnicodeDecodeError:
            if codec == "utf-8" and _is_shift_jis(raw):
                warn(f"{name} is not UTF-8, so its encoding was guessed to be Shift-JIS.")
                return raw.decode("cp932")
            if codec.startswith("utf-8"):
                _require_one_encoding(raw, marked is not None)
            continue
        if not marked and codec != "utf-8":
            said = f"{name} is not UTF-8, so its encoding was guessed to be {codec}."
            warn(f"{said} If any name looks wrong, save the file as UTF-8.")
        return text
    raise InputError("", "its encoding cannot be told. Save it as UTF-8.")


def decoded(raw: bytes, name: str) -> str:
    """Decode a file, with plain line feeds and without the marks that old programs put round it."""
    text = _by_codec(raw, name).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line}", "a NUL byte is not text. Remove it, or save as UTF-8.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text
