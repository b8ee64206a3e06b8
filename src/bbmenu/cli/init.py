"""bbmenu init"""

import os
from collections.abc import Mapping
from typing import Annotated

import typer

from bbmenu.cli.common import print_bytes, screen
from bbmenu.cli.main import complain
from bbmenu.cli.options import REGIME_NAMES
from bbmenu.model.errors import InputError, listed


def _write(output: str, content: bytes, companions: Mapping[str, bytes]) -> None:
    """Write all of the files or, if one would be lost, none."""
    from bbmenu.formats.output import write_file

    if output == "-":
        if companions:
            complain("warning", f"{listed(companions)} goes with this. Add -o FILE to get both.")
        print_bytes(content)
        return
    folder = os.path.dirname(output)
    files = {output: content} | {os.path.join(folder, name): it for name, it in companions.items()}
    for name in filter(os.path.isfile, files):
        raise InputError("-o", f"{name} would be overwritten. Name a new file, or move that one.")
    for name, data in files.items():
        write_file(name, data)
    screen().say(f"Wrote {' and '.join(files)}.")


def init(
    regime: Annotated[str | None, typer.Option(metavar="NAME", help=REGIME_NAMES)] = None,
    sample: Annotated[
        str | None, typer.Option(metavar="NAME", help="Write a sample; a wrong name lists them.")
    ] = None,
    output: Annotated[
        str,
        typer.Option(
            "--output", "-o", metavar="SPEC", help="A new file, or - for standard output."
        ),
    ] = "-",
) -> None:
    """Write a starter spec.

    The spec is commented TOML, and `repair` takes it as it is.
    """
    from bbmenu.inputs import samples
    from bbmenu.inputs.starter import starter

    if sample is not None:
        _write(output, *samples.sample(sample))
        return
    _write(output, starter(regime or "closed-form").encode(), {})
