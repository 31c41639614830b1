"""An analysis as a study runs it."""

import inspect
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from footslope.analyses import registry
from footslope.analyses.declaration import Declaration, Study
from footslope.analyses.finding import Row, joined
from footslope.analyses.options import TIME_LIMIT, Options, check_choice, check_number
from footslope.case import Case
from footslope.errors import InputError
from footslope.studies.solver_process import Job

DEFAULT_TIME_LIMIT = 3600.0
_LONGEST_TIME_LIMIT = 2 * 86400.0


class Chosen(NamedTuple):
    study: Study
    job: Job


def choose(name: str, options: Mapping[str, Any], time_limit: float | None) -> Chosen:
    """The analysis with its options checked and its defaults spelt out, so that equal studies share stored cases."""
    check_choice("analysis", name, registry.ANALYSES)
    if time_limit is not None:
        time_limit = check_number("time_limit", time_limit, 0.001, _LONGEST_TIME_LIMIT, "seconds")
    declaration = registry.declaration_of(name)
    given = {option: value for option, value in options.items() if value is not None}
    study = declaration.study(_settings(name, declaration, given))
    if stray := [option for option in given if option not in study.options]:
        takes = ", ".join(study.options) or "none"
        raise InputError(f'{stray[0]} is not an option of the analysis "{name}" as it is set up, which takes {takes}.')
    job = Job(
        compute=study.row or partial(_row, declaration.function),
        module=registry.module_of(name),
        options=study.options,
        time_limit=time_limit or DEFAULT_TIME_LIMIT,
        refine_seconds=_refine_seconds(declaration, time_limit),
        finite_elements=declaration.meshes(study.options),
    )
    if declaration.pad_defaults:
        of_pads = declaration.for_a_pad(study.options)
        seconds = of_pads.pop("time_limit")
        job = job._replace(
            of_pads=job._replace(options=of_pads, refine_seconds=job.refine_seconds if time_limit else seconds)
        )
    return Chosen(study, job)


def _settings(name: str, declaration: Declaration, given: Options) -> Options:
    settings = {}
    for option in declaration.study_options:
        value = option.checked(given[option.name]) if option.name in given else declaration.default(option)
        if value is inspect.Parameter.empty:
            raise InputError(f'The analysis "{name}" needs {option.name}. {option.help}')
        settings[option.name] = value
    return settings


def _refine_seconds(declaration: Declaration, time_limit: float | None) -> float | None:
    if TIME_LIMIT not in declaration.options:
        return None
    # A wide bracket is worth more than none, so half of the limit is kept for the last mesh to finish.
    return max(time_limit / 2, 0.1) if time_limit else float(declaration.default(TIME_LIMIT))


def _row(analysis: Callable[..., Any], case: Case, **options: Any) -> Row:
    found = analysis(case, **options)
    return found.row() | {"warnings": joined([*case.warnings, *found.all_warnings()])}
