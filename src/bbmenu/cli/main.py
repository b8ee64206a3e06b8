"""The process: signals, warnings, and the exit code for each way of ending."""

import gc
import io
import os
import shlex
import signal
import sys
import warnings
from collections.abc import Sequence

from bbmenu.base.errors import InputError, option_spelling
from bbmenu.present.render.screen import complain

BAD_INPUT = 2
BUG = 70
INTERRUPTED = 130
PIPE_CLOSED = 141


def _flag(name: str, value: str | None) -> str:
    """Spell an option in a message as a flag, where Python would spell it as a keyword."""
    flag = "--" + name.replace("_", "-")
    return f"{flag} {shlex.quote(value)}" if value else flag


def _dispatch(arguments: Sequence[str] | None) -> int:
    """Hand the arguments to typer, and turn the way it exits into a code."""
    from bbmenu.cli.app import application

    if arguments is None:
        arguments = sys.argv[1:]
    code = 0
    spelling = option_spelling.set(_flag)
    try:
        application(arguments)(args=arguments, prog_name="bbmenu")
    except SystemExit as ending:
        code = int(ending.code or 0)
    finally:
        option_spelling.reset(spelling)
    sys.stdout.flush()
    return code


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit code."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("default", category=UserWarning, module="bbmenu")
            warnings.showwarning = lambda message, *_, **__: complain("warning", message)
            return _dispatch(arguments)
    except InputError as error:
        complain("error", error)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        return PIPE_CLOSED
    except MemoryError:
        complain("error", "the machine ran out of memory. Split the input.")
        return BAD_INPUT
    except OSError as error:  # Files report their own errors, which leaves the standard streams.
        complain("error", f"the output cannot be written ({error.strerror}). Check where it goes.")
        return BAD_INPUT
    except Exception:
        import traceback

        traceback.print_exc()
        complain("error", "this is a bug in bbmenu. Please report it, with the input.")
        return BUG


def run() -> None:
    """Run as the console script, which owns the process and may therefore end it abruptly."""
    if hasattr(signal, "SIGPIPE"):  # typer would turn a closed pipe into exit 1, a failed check
        signal.signal(signal.SIGPIPE, lambda *_: os._exit(PIPE_CLOSED))
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # The caller has closed it.
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # One short run builds large tables without cycles, which the collector would only walk.
    gc.disable()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its threads cost more than they give.
    code = main()
    sys.stderr.flush()
    os._exit(code)  # Output is flushed and files are closed. Freeing every object only takes time.
