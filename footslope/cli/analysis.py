"""The command of any analysis, from its declaration."""

import inspect
import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, redirect_stdout
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import typer

import footslope
from footslope.analyses import registry
from footslope.analyses.finding import Finding
from footslope.analyses.options import Progress
from footslope.case import Case
from footslope.cli.common import (
    NO_ANSWER,
    CaseArgument,
    JsonOption,
    OutOption,
    SetOption,
    load_case,
    print_json,
    print_warnings,
    progress_bar,
)
from footslope.cli.options import add_parameters, parameter

VerboseOption = Annotated[
    bool, typer.Option("--verbose", help="Show each mesh, step and iteration, on standard error.")
]


def command_for(name: str) -> Callable[..., None]:
    entry, declaration = registry.ANALYSES[name], registry.declaration_of(name)
    shows_progress = "progress" in inspect.signature(declaration.run or declaration.function).parameters

    def command(
        path: CaseArgument,
        settings: SetOption = None,
        as_json: JsonOption = False,
        out: OutOption = None,
        verbose: VerboseOption = False,
        **options: Any,
    ) -> None:
        case = load_case(path, settings)
        if out:
            _check_folder(out)  # before the wait, not after it
        print_warnings(case.warnings)
        run = declaration.run or getattr(footslope, name)
        with watched(verbose, declaration.meshes(options)) as progress:
            found = run(case, **options, **({"progress": progress} if shows_progress else {}))
        with shown_afterwards(case, found, as_json):
            if out:
                found.save(out)
        if out:
            print(f"Saved the result and its pictures in {out}", file=sys.stderr)
        if not found.answered():
            raise typer.Exit(NO_ANSWER)

    command.__doc__ = f"{entry.summary}\n\n{declaration.about}"
    needless = ["out"] * (not entry.saved) + ["verbose"] * (not shows_progress)
    own = [parameter(option, declaration.default(option)) for option in declaration.options]
    add_parameters(command, own, before="settings", without=needless)
    return command


def _check_folder(folder: Path) -> None:
    from footslope.analyses.outcome import saved_names
    from footslope.output.saved_folder import check_folder

    check_folder(folder, saved_names())


@contextmanager
def watched(verbose: bool, meshes: bool = True) -> Iterator[Progress | None]:
    """Show what an analysis is doing: the engines' log, or else a bar, whose callback this gives."""
    with ExitStack() as stack:
        if meshes:
            stack.enter_context(compile_notice())
        if verbose:
            stack.enter_context(_logged())
        yield stack.enter_context(progress_bar()) if meshes and not verbose else None


@contextmanager
def _logged() -> Iterator[None]:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("%(relativeCreated)7.0f ms  %(message)s"))
    loggers = [logging.getLogger(package) for package in ("footslope", "fem", "meshes")]
    for logger in loggers:
        logger.addHandler(handler)
        logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeHandler(handler)
            logger.setLevel(logging.NOTSET)


@contextmanager
def compile_notice() -> Iterator[None]:
    """Say once why the run is slow, if any of the engine's kernels is missing from the cache."""
    from fem.kernel import WATCHERS

    @cache
    def notice() -> AbstractContextManager[None]:
        print(
            "Compiling the solver, which makes the first run slower than the rest. "
            "If every run says this, set NUMBA_CACHE_DIR to a folder that you can write in.",
            file=sys.stderr,
        )
        return nullcontext()

    WATCHERS.append(notice)
    try:
        yield
    finally:
        WATCHERS.remove(notice)


@contextmanager
def shown_afterwards(case: Case, found: Finding, as_json: bool) -> Iterator[None]:
    """Files are saved first, as a pager may hold up the printing.

    If they cannot be, the answer is not lost. It goes to standard error, where no script takes it for a success.
    """
    try:
        yield
    except Exception:
        with redirect_stdout(sys.stderr):
            show(case, found, as_json)
        raise
    show(case, found, as_json)


def show(case: Case, found: Finding, as_json: bool) -> None:
    """Print the result, and those of its warnings that were not known before the analysis."""
    analysed = getattr(found, "case", case)  # after a search, it has the value that was found
    if as_json:
        print_json(analysed, {"definition": found.MEANING} | found.record(), found.all_warnings())
    else:
        from footslope.cli.printing import print_finding

        print_finding(analysed, found)
    sys.stdout.flush()
    print_warnings(warning for warning in found.all_warnings() if warning not in case.warnings)
