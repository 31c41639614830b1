"""An analysis is declared once. Its command, its place in studies and the checks on its input follow from that."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, is_dataclass, replace
from functools import wraps
from typing import Any, TypeVar, cast

from footslope.analyses.finding import Finding, Row
from footslope.analyses.options import LeftOut, Option, Options, check_is_case
from footslope.case import Case
from footslope.case.case import reading_of
from footslope.keys.accepts import Accepts

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True, kw_only=True)
class Study:
    """How an analysis runs in a study, with the options that were given."""

    options: Options  # all that count, with defaults spelt out, so that equal studies share stored cases
    columns: tuple[str, ...]  # the values in a row
    dtypes: Mapping[str, str] = field(default_factory=dict)  # pandas's, of those that are not real numbers
    result: str  # the column, or the stem of several, that a column of the user's table can be compared with
    plotted: tuple[str, ...]  # unless the user chooses
    quantity: str = "q_u (kPa)"  # what those measure
    batch: int = 1  # cases that travel together, because each takes less time than its journey
    needs_footing: bool = True
    row: Callable[..., Row] | None = None  # from the case and the options; left out, the result's own

    def __post_init__(self) -> None:
        if not (self.compared or self.bracketed) or not set(self.plotted) <= set(self.columns):
            raise ValueError(f"{self.result} and {', '.join(self.plotted)} must be among the columns.")

    @property
    def compared(self) -> tuple[str, ...]:
        """The columns that hold the result."""
        if self.result in self.columns:
            return (self.result,)
        return tuple(name for name in self.columns if name.startswith(f"{self.result}_"))

    @property
    def bracketed(self) -> bool:
        """Whether the columns `lower` and `upper` bound the result."""
        return "lower" in self.columns


@dataclass(kw_only=True)
class Declaration:
    about: str  # for the command's --help, after the registry's summary
    result: type[Finding]
    accepts: Accepts | None  # None if each of its methods says for itself
    options: tuple[Option, ...]  # those of the function, and so of the command
    study_options: tuple[Option, ...]
    study: Callable[[Options], Study]  # from the study's options, each checked or at its default
    meshes: Callable[[Options], bool] = lambda options: True  # whether it runs finite elements
    run: Callable[..., Finding] | None = None  # for the command, if the function does not return the result itself
    pad_defaults: Options = field(default_factory=dict)  # in place of those in the signature that are `LeftOut`
    function: Callable[..., Any] = field(init=False)  # `analysis` fills it in

    def default(self, option: Option) -> Any:
        """`inspect.Parameter.empty` if it must be given."""
        parameter = inspect.signature(self.function).parameters.get(option.name)
        return parameter.default if parameter else None

    def for_a_pad(self, given: Options) -> Options:
        """With a pad's own defaults spelt out."""
        is_left_out = {name: name not in given or isinstance(given[name], LeftOut) for name in self.pad_defaults}
        return given | {name: default for name, default in self.pad_defaults.items() if is_left_out[name]}

    def check(self, case: Any, given: Options) -> None:
        name = self.function.__name__
        check_is_case(case, name)
        for option in self.options:
            left_out = given.get(option.name) is None and self.default(option) is None
            if option.name in given and not left_out:
                option.checked(given[option.name])
        if self.accepts:
            self.accepts.require(case, name)


def analysis(declaration: Declaration) -> Callable[[Function], Function]:
    """Makes a function of a case and keyword options an analysis, which checks both before it starts."""

    def declare(function: Function) -> Function:
        @wraps(function)
        def checked(case: Case, **given: Any) -> Any:
            declaration.check(case, given)
            options = declaration.for_a_pad(given) if case.has_pad else given
            return _with_assumptions(function(case, **options), case)

        declaration.function = checked
        checked.declaration = declaration  # type: ignore[attr-defined]
        return cast(Function, checked)

    return declare


def _with_assumptions(found: Any, case: Case) -> Any:
    """What was assumed in reading the case's file is among the warnings of every result."""
    if not (is_dataclass(found) and isinstance(found, Finding)):
        return found
    missing = [note for note in reading_of(case).notes if note not in found.warnings]
    return replace(found, warnings=(*missing, *found.warnings)) if missing else found
