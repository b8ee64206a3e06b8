"""Optional dependencies."""

from bbmenu.model.errors import InputError


class MissingExtra(InputError):
    """An optional dependency is not installed."""

    def __init__(self, extra: str, job: str) -> None:
        super().__init__(
            "",
            f"{job} needs the `{extra}` extra. Install bbmenu again with it, in a clone: "
            f"pip install '.[{extra}]', or pipx install --force '.[{extra}]', or "
            f"uv tool install --force '.[{extra}]'. From a git URL, write "
            f"'bbmenu[{extra}] @ git+URL' in place of '.[{extra}]'.",
        )
