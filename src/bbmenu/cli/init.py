"""bbmenu init"""

import os
from typing import Annotated

import typer

from bbmenu.cli.common import print_bytes, screen
from bbmenu.cli.options import REGIME_NAMES
from bbmenu.model.errors import InputError


def init(
    regime: Annotated[
        str,
        typer.Option(metavar="NAME", help=REGIME_NAMES),
    ] = "closed-form",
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
    from bbmenu.formats.output import write_file
    from bbmenu.inputs.starter import starter

    content = starter(regime).encode()
    if output == "-":
        print_bytes(content)
        return
    if os.path.isfile(output):
        raise InputError("-o", f"{output} would be overwritten. Name a new file.")
    write_file(output, content)
    screen().say(f"Wrote {output}. Edit it, then run: bbmenu repair {output}")
