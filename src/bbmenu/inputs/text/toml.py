"""TOML as plain data. Decimals stay the text that was typed, so no float touches them."""

import re
from typing import Any

import tomli

from bbmenu.model import limits
from bbmenu.model.errors import InputError, quoted

_LONG_KEY = re.compile(
    rf"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){{{limits.NESTING}}}"""
)


def parse_toml(text: str) -> Any:
    if _LONG_KEY.search(text):
        raise RecursionError
    try:
        return tomli.loads(text, parse_float=lambda token: token.replace("_", ""))
    except tomli.TOMLDecodeError as error:
        line = text.split("\n")[error.lineno - 1]
        hint = f"Check {quoted(line.strip())}"
        found = text[error.pos : error.pos + 1]
        if found.isspace() and not found.isascii():
            hint += f", where U+{ord(found):04X} only looks like a space; type a plain one"
        elif found and found in "\u2018\u2019\u201c\u201d":
            hint += ", where a curly quote must be a straight one"
        elif re.search(r"\d/\d|\d%", line):
            hint += '; fractions and percentages need quotes, as in "1/3"'
        raise InputError("", f"this is not valid TOML: {error}. {hint}.") from None
