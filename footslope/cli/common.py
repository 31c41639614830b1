"""What all commands share: their common options, loading the case, output, progress and exit codes.

Commands import heavy libraries inside their functions, so that `--help` stays quick.
"""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from warnings import catch_warnings, simplefilter

import typer

from footslope.errors import InputError

if TYPE_CHECKING:
    from footslope.case import Case

INTERNAL_ERROR, BAD_INPUT, NO_ANSWER, INTERRUPTED = 1, 2, 3, 130

CaseArgument = Annotated[Path, typer.Argument(metavar="CASE", help="A case file, in TOML.", show_default=False)]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key of the case, such as soil.phi=35. Repeatable."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
OutOption = Annotated[
    Path | None, typer.Option("--out", metavar="FOLDER", help="Save the result here, with its figures and fields.")
]


def parse_settings(settings: list[str] | None) -> dict[str, Any]:
    """The values of --set, by dotted key."""
    from footslope.case.toml_file import parse_value
    from footslope.keys.drawn import may_name_a_layer

    values = {}
    for setting in settings or ():
        key, equals, text = setting.partition("=")
        if not equals:
            raise InputError(f"--set {setting} is not allowed: give KEY=VALUE, such as soil.phi=35.")
        key, value = key.strip(), parse_value(text)
        # A layer may be called 1.10 or 2024-05-01.
        is_name = (key == "ground.layer" or may_name_a_layer(key)) and not isinstance(value, str | list | None)
        values[key] = text if key == "title" else text.strip() if is_name else value
    return values


def load_case(path: Path, settings: list[str] | None) -> "Case":
    """The case file with the values of --set laid over it."""
    from footslope.case.toml_file import load_with

    with catch_warnings(record=True, action="always", category=UnicodeWarning) as caught:
        simplefilter("always", UserWarning)
        try:
            return load_with(path, parse_settings(settings))
        except InputError:  # with no case to hold what was assumed, which may be the cause
            print_warnings(str(warning.message) for warning in caught)
            raise


def print_headline(case: "Case") -> None:
    """For a command whose standard output is a table or a list of files."""
    from footslope.output.section_text import headline

    print(headline(case), file=sys.stderr)


def print_json(case: "Case | None", values: Mapping[str, Any], warnings: Iterable[str] = ()) -> None:
    """Print a command's values inside the envelope that all share. NaN becomes null."""
    from footslope.output.json_records import envelope

    print(json.dumps(envelope(case, values, warnings), indent=2))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in dict.fromkeys(warnings):
        print(f"Warning: {warning}", file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """A callback of (text, fraction done) that draws a bar on standard error, if that is a terminal."""
    from rich.console import Console

    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda text, fraction: None
        return
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), BarColumn(20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=console, transient=True) as bar:
        task = bar.add_task("Starting", total=1)
        yield lambda text, fraction: bar.update(task, description=text, completed=fraction)


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with every failure turned into a message and an exit code."""

    @wraps(command)
    def run(**options: Any) -> None:
        try:
            return command(**options)
        except (typer.Exit, typer.Abort, typer.BadParameter, BrokenPipeError):
            raise
        except (Exception, KeyboardInterrupt) as error:
            message, code = explained(error)
            if code == INTERNAL_ERROR and os.environ.get("FOOTSLOPE_TRACEBACK"):
                raise
        print(message, file=sys.stderr)
        raise typer.Exit(code)

    return run


def explained(error: BaseException) -> tuple[str, int]:
    """The message and the exit code."""
    # Ctrl-C in compiled code, or during an import, arrives as the cause of some other exception.
    cause: BaseException | None = error
    while cause is not None:
        if isinstance(cause, KeyboardInterrupt):
            return "Stopped.", INTERRUPTED
        cause = cause.__cause__ or cause.__context__
    from fem.errors import CannotCompile

    if isinstance(error, InputError | CannotCompile):
        return f"Error: {error}", BAD_INPUT
    return (
        f"Error: footslope itself failed ({type(error).__name__}: {error}). Please report it with the case file; "
        "FOOTSLOPE_TRACEBACK=1 in the environment shows where."
    ), INTERNAL_ERROR
