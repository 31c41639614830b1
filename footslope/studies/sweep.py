"""A study: one analysis of many cases."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from footslope.analyses.bounds.result import LOAD_COLUMNS, Bracket
from footslope.analyses.declaration import Study
from footslope.analyses.finding import joined
from footslope.analyses.options import check_is_case
from footslope.analyses.registry import declaration_of
from footslope.analyses.reinforcement import LINE_COLUMNS, Collapse
from footslope.analyses.solve.result import TRIAL_COLUMNS, Result
from footslope.case import Case
from footslope.case.case import reading_of
from footslope.errors import InputError, suggestion
from footslope.files import check_destination
from footslope.keys.footing import PAD_SHAPES
from footslope.notes import one_of_each
from footslope.output.picture_style import PICTURE_SUFFIXES
from footslope.studies.against import Comparison, added_columns
from footslope.studies.analyses import choose
from footslope.studies.grid import read_grid
from footslope.studies.limits import MAX_WORKERS
from footslope.studies.plan import Plan, Settings, value_at
from footslope.studies.progress import progress_of
from footslope.studies.relative import (
    LevelCases,
    check_relative,
    from_own_reductions,
    on_level_failures,
    own_reductions,
    relative_study,
)
from footslope.studies.runs import extra_columns, extra_names, on_failures, result_columns
from footslope.studies.solver_version import solver_version
from footslope.studies.store import Store, open_store
from footslope.studies.table_files import TABLE_SUFFIXES, write_or_rescue
from footslope.studies.tables import StudyTable, read_table

if TYPE_CHECKING:
    from distributed import Client

_WORTH_A_STORE = 50  # finite-element cases


def sweep(
    case: Case | None = None,
    vary: Mapping[str, Any] | None = None,
    *,
    table: str | os.PathLike[str] | pd.DataFrame | None = None,
    analysis: str = "solve",
    against: str | None = None,
    relative: bool = False,
    store: str | os.PathLike[str] | None = None,
    out: str | os.PathLike[str] | None = None,
    plot: str | os.PathLike[str] | None = None,
    x: str | None = None,
    y: str | None = None,
    workers: int | None = None,
    scheduler: Client | str | None = None,
    time_limit: float | None = None,
    progress: bool = True,
    **options: Any,
) -> pd.DataFrame:
    """Analyse many cases in parallel. Gives a row for each: its inputs, the table's other columns, then results.

    Args:
        case: The base, which supplies whatever the grid and the table leave out. With none, they must give all.
        vary: Values by dotted key, or by a ratio such as "b/B". Every combination is run, with every row of the table.
        table: Cases in a CSV file, an xlsx file or a DataFrame, with a column for each key or ratio.
        analysis: The name of an analysis, such as "solve", "bounds", "safety" or "compare".
        against: A column of the table to compare with. Adds `ratio`, ours over theirs, and for a bracket `position`.
        relative: Whether to add `level_q_u`, the load on level ground, and the `reduction` by the slope, which is then
            what `against` and `plot` use.
        store: An SQLite file that keeps each case as it finishes, so that only missing ones are computed.
        out: A .csv or .xlsx file for the results.
        plot: A .png, .svg or .pdf file for a plot of the result `y` against the input `x`. With `against`
            and neither of those, it is a parity plot.
        workers: How many cases run at once on this machine; left out, one for each core.
        scheduler: A dask scheduler's address, or a `Client`, to run on instead.
        time_limit: Seconds after which a case is ended; left out, an hour.
        progress: Whether to show how the table was read, and then progress, on standard error.
        **options: For the analysis, such as `quality="draft"` or `tolerance=0.02`.

    Every case is checked before any is solved. One that then fails is a row with its `status` and `message`.

    Example:
        >>> case = load("examples/footing_near_slope.toml")
        >>> table = sweep(case, {"footing.setback": [0, 1, 2]}, analysis="bounds", tolerance=0.05)  # doctest: +SKIP
    """
    if not isinstance(case, Settings) and (case is not None or table is None):
        check_is_case(case, "sweep")
    if against is not None and table is None:
        raise InputError("against names a column of a table of cases: give the table too.")
    chosen, job = choose(analysis, options, time_limit)
    _check_workers(workers, scheduler)
    check_relative(relative, chosen, analysis)
    cases = None if table is None else read_table(table, against, "reduction" if relative else chosen.result)
    plan = Plan(case, read_grid(vary), cases)
    if isinstance(find := options.get("find"), str) and plan.keys_for(find) != [find]:
        raise InputError(
            f"A study cannot find {find}, since a layer of the drawing gives several of those tables. Vary that key "
            "instead, or search one case at a time."
        )
    if plan.site_coordinates:
        chosen = replace(
            chosen, columns=tuple(name.replace("domain_depth", "domain_bottom") for name in chosen.columns)
        )
    if plan.reinforced and issubclass(declaration_of(analysis).result, Collapse):
        chosen = replace(chosen, columns=(*chosen.columns, *LINE_COLUMNS), dtypes={**chosen.dtypes, **LINE_COLUMNS})
    if plan.has_trials and declaration_of(analysis).result is Result:
        chosen = replace(chosen, columns=(*chosen.columns, *TRIAL_COLUMNS), dtypes={**chosen.dtypes, **TRIAL_COLUMNS})
    if plan.shapes & set(PAD_SHAPES) and declaration_of(analysis).pad_defaults:
        loads = LOAD_COLUMNS if declaration_of(analysis).result is Bracket else ()
        chosen = replace(chosen, columns=(*chosen.columns, "domain_length", *loads))
    if relative:
        chosen = relative_study(chosen, plan.site_coordinates)
    results = ["status", *chosen.columns, "message", "warnings", "seconds"]
    added = added_columns(chosen) if against is not None else []
    extras = extra_names(plan, [*results, *added])
    out_path, plot_path = _destinations(table, store, out, plot)
    x, y = (name and plan.input_named(name) for name in (x, y))
    ratios_added = [name for name in added if name != "position"]
    _check_axes(
        x, y, plot_path, [*plan.keys, *plan.ratios, *extras.values(), *chosen.columns, *ratios_added, "seconds"]
    )
    notes: list[str] = []
    if cases:
        if progress:
            print(cases.reading({name: ratio.in_words() for name, ratio in plan.ratios.items()}), file=sys.stderr)
        _warn(notes, *cases.warnings)

    solver = solver_version(job.finite_elements)
    with open_store(store, solver, analysis, job) as kept:
        level = LevelCases(kept) if relative and not own_reductions(chosen) else None
        keys, inputs, assumed = _check_cases(plan, chosen, kept, notes, level)
        added_cases = level.other_than(keys) if level else {}
        missing = {key for key in [*added_cases, *keys] if not kept.is_settled(key)}
        computed = len(missing)
        if store is None and chosen.batch == 1 and computed > _WORTH_A_STORE:
            _warn(notes, f"With no store, all {computed} cases are lost if the study is stopped. Give it one.")
        if missing:
            from footslope.studies import cluster

            # A small study is still spread over every worker.
            size = max(1, min(chosen.batch, computed // 16))
            level_batches = [{key: tables} for key, tables in added_cases.items() if key in missing]
            batches = chain(level_batches, _batches(plan, kept, keys, missing - added_cases.keys(), size))
            with (
                cluster.connect(scheduler, workers, computed) as client,
                progress_of(computed, shown=progress) as advance,
                closing(cluster.run_batches(client, solver, job, batches)) as finished,
            ):
                for batch, rows in finished:
                    kept.commit(batch, rows)
                    advance(len(rows))
        found = result_columns(kept, keys, results, chosen)
        if relative:
            found = level.reduced(found, keys, chosen) if level else from_own_reductions(found, chosen)
        runs = pd.concat([inputs, extra_columns(plan, extras), found], axis=1)
    if any(assumed):  # a worker has only the geometry, and the same geometry may have come from another file
        runs["warnings"] = [joined(filter(None, pair)) for pair in zip(assumed, runs["warnings"], strict=True)]

    comparison, doubts = None, []
    if cases and cases.compared:
        theirs = pd.Series([row.theirs for row, _ in plan.points()], dtype=float)
        compare = Comparison.of_reduction if cases.result == "reduction" else Comparison.of
        comparison = compare(cases.compared.header, theirs, runs, chosen)
        doubts = comparison.doubts()
        for name, column in comparison.columns(chosen).items():
            runs.insert(runs.columns.get_loc("message"), name, column)
    runs.attrs = {
        "analysis": analysis,
        "options": (job.of_pads if job.of_pads and plan.shapes <= set(PAD_SHAPES) else job).options,
        "solver": solver,
        "computed": computed,
        "level_cases": len(added_cases),
        "columns": _keys_by_header(plan, cases),
        "summary": comparison.summary() if comparison else "",
        "warnings": notes,
    }
    if out_path:
        write_or_rescue(runs, out_path)
    if plot_path:
        _plot(plot_path, runs, plan, chosen, comparison, x, y)
    # Only now, as a caller may have made warnings errors.
    _warn(notes, *on_failures(runs), *on_level_failures(runs, chosen) if level else (), *doubts)
    return runs


def _keys_by_header(plan: Plan, cases: StudyTable | None) -> dict[str, str]:
    key_of = dict(zip(plan.inputs, plan.keys, strict=True))
    return {column.header: key_of[name] for name, column in cases.inputs.items()} if cases else {}


def _plot(
    path: Path,
    runs: pd.DataFrame,
    plan: Plan,
    study: Study,
    against: Comparison | None,
    x: str | None,
    y: str | None,
) -> None:
    from footslope.studies.parity_plot import draw_parity
    from footslope.studies.plot import draw, write_plot

    if against and not (x or y):
        of_loads = study.result == "q_u" and not against.of_reductions
        write_plot(draw_parity(against, "q_u (kPa)" if of_loads else study.quantity), path)
    else:
        results, quantity = ([y], None) if y else (list(study.plotted), study.quantity)
        # A ratio and the key that it sets are one input.
        inputs = [key if key == x else name for name, key in zip(plan.inputs, plan.keys, strict=True)]
        write_plot(draw(runs, inputs, x or inputs[0], results, quantity, plan.unit), path)


def _warn(notes: list[str], *new: str) -> None:
    notes += new
    for note in new:
        warnings.warn(note, stacklevel=3)


def _check_workers(workers: int | None, scheduler: object) -> None:
    if not (scheduler is None or isinstance(scheduler, str) or hasattr(scheduler, "submit")):
        raise InputError(f"scheduler must be an address or a dask Client, not a {type(scheduler).__name__}.")
    if workers is None:
        return
    if scheduler is not None:
        raise InputError("workers sizes the local cluster, so it cannot go with a scheduler, which has its own.")
    if not isinstance(workers, int) or not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"workers = {workers!r} is not allowed: give a whole number from 1 to {MAX_WORKERS}.")


def _destinations(table: Any, store: Any, out: Any, plot: Any) -> tuple[Path | None, Path | None]:
    """Find out now, not after the night's work, that a file cannot be written."""
    files = [Path(name).resolve() for name in (table, store, out, plot) if isinstance(name, str | os.PathLike)]
    if twice := [path for path in files if files.count(path) > 1]:
        raise InputError(f"{twice[0]} is given twice among table, store, out and plot, and would be overwritten.")
    return (
        None if out is None else check_destination(out, TABLE_SUFFIXES),
        None if plot is None else check_destination(plot, PICTURE_SUFFIXES),
    )


def _check_axes(x: str | None, y: str | None, plot: Path | None, columns: list[str]) -> None:
    for axis, name in (("x", x), ("y", y)):
        if name is not None and plot is None:
            raise InputError(f"{axis} chooses an axis of the plot: give plot, the file to draw it in, too.")
        if name is not None and name not in columns:
            raise InputError(
                f"{axis} = {name!r} is not a column to plot in this study. {suggestion(str(name), columns)}"
            )


def _check_cases(
    plan: Plan, study: Study, store: Store, notes: list[str], level: LevelCases | None
) -> tuple[list[str], pd.DataFrame, list[str]]:
    """Each case's key in the store, its inputs as they were understood, and what was assumed in reading its file.

    `level` is told of each case.
    """
    keys: list[str] = []
    inputs: dict[str, list[Any]] = {key: [] for key in plan.keys}
    oddities: list[str] = []
    assumed: list[str] = []
    for case in plan.checked_cases(need_footing=study.needs_footing):
        values = case.to_dict()
        keys.append(store.key(values))
        if level:
            level.add(case)
        for key, column in inputs.items():
            column.append(value_at(values, plan.keys_for(key)[0]))
        if not assumed:  # all of these, though some share a code and a key
            oddities = list(reading_of(case).notes)
        assumed.append(joined(reading_of(case).notes))
        if case.warnings:  # the first for each key is enough to catch a wrong unit
            oddities = list(dict.fromkeys([*oddities, *one_of_each([*oddities, *case.warnings])]))
    _warn(notes, *oddities)
    for key in plan.files:  # a case holds what was in the file, and not its name
        inputs[key] = [(row.values | point).get(key) for row, point in plan.points()]
    columns: dict[str, Any] = {}
    for name, key in zip(plan.inputs, plan.keys, strict=True):
        if name in plan.ratios:
            columns[name] = pd.Series(plan.ratio_values(name), dtype=float)
        columns[key] = inputs[key]
    return keys, pd.DataFrame(columns), assumed


def _batches(
    plan: Plan, store: Store, keys: list[str], missing: set[str], size: int
) -> Iterator[dict[str, dict[str, Any]]]:
    """The missing cases, each once. Empties `missing` as it goes."""
    batch = {}
    for key, (row, point) in zip(keys, plan.points(), strict=True):
        if key in missing:
            missing.remove(key)
            batch[key] = plan.portable(row, point)
            if plan.files and store.key(batch[key]) != key:
                raise InputError(
                    f"The file of {plan.files[0]} has changed since the study began. Run it again to go on."
                )
        if batch and (len(batch) == size or not missing):
            yield batch
            batch = {}
