"""The cases of a study: each row of a table with each point of a grid, laid over a base case."""

import itertools
import math
import warnings
from collections.abc import Iterator
from typing import Any

from footslope.case import Case
from footslope.case.case import reading_of, with_notes
from footslope.case.reading import Reading, needs_the_file
from footslope.errors import InputError
from footslope.keys.description import LISTS
from footslope.keys.dotted_keys import overlaid
from footslope.keys.strict_table import native, shown
from footslope.studies.limits import MAX_CASES, Faults
from footslope.studies.ratios import Ratio, for_the_soil, number_given, ratio_named, value_set
from footslope.studies.tables import StudyTable, TableRow


class Settings(dict[str, Any]):
    """Values by dotted key, in place of a base case, which they are too few to make."""


class Plan:
    """Cases are built as they are needed and never held all at once."""

    def __init__(self, base: Case | Settings | None, grid: dict[str, list[Any]], table: StudyTable | None) -> None:
        if not grid and table is None:
            raise InputError("A study needs keys to vary, such as soil.phi=30,35, or a table of cases.")
        settings, base = (base, None) if isinstance(base, Settings) else (Settings(), base)
        self._base, self._grid = base.to_dict() if base else overlaid({}, settings), grid
        self._reading = reading_of(base) if base else Reading()
        self._table = table or StudyTable("", rows=[TableRow(0, {}, {})])
        if twice := [key for key in grid if key in self._table.inputs]:
            raise InputError(f"{twice[0]} is both varied and a column of the table. Give it once.")
        self.inputs = [*self._table.inputs, *grid]  # keys and ratios, as they were given
        self.ratios = _ratios(self.inputs, self._base)
        self.keys = [self.ratios[name].key if name in self.ratios else name for name in self.inputs]
        for name, key in zip(self.inputs, self.keys, strict=True):
            if (first := self.inputs[self.keys.index(key)]) != name:
                raise InputError(f"{first} and {name} both set {key}. Give only one of them.")
        self.files = [key for key in self.keys if self._needs_the_file(key)]  # which the cases will not hold
        given = [*self.keys, *settings]
        drawn = any(key.startswith(("ground", "regions", "mesh.file")) for key in given)
        self.site_coordinates = drawn or bool(base and base.site_coordinates)
        self.reinforced = bool(base and base.reinforcement) or any(key.startswith("reinforcement") for key in given)
        self.shapes = self._shapes()
        self.has_trials = bool(base and base.mesh and base.mesh.trials) or "mesh.trials" in given
        self.unit = value_at(self._base, "ground.unit") or "m"  # of coordinates
        if any(key.endswith(".file") for key in self.files) and base and base.regions and not self._reading.tables:
            raise InputError(
                f"{self.files[0]} cannot be varied, as the regions of the base case already have their outlines. "
                "Give a base case that reads its ground from a file too."
            )
        self.extras = list(self._table.extras)
        self.size = len(self._table.rows) * math.prod(map(len, grid.values()))
        if self.size > MAX_CASES:
            raise InputError(
                f"The study has more than the limit of {MAX_CASES:,} cases. Split it, or take larger steps."
            )

    def _shapes(self) -> set[str]:
        """Those that the footings may have, before the cases are checked."""
        given = self._grid.get("footing.shape") or [row.values.get("footing.shape") for row in self._table.rows]
        shapes = {str(shape or value_at(self._base, "footing.shape") or "strip").lower() for shape in given}
        lengths = [name for name, ratio in self.ratios.items() if ratio.key == "footing.length"]
        if not lengths or "footing.shape" in self.keys:
            return shapes
        return {"rectangle"} | ({"strip"} if None in self.ratio_values(lengths[0]) else set())

    def _needs_the_file(self, key: str) -> bool:
        values = self._grid.get(key) or [row.values.get(key) for row in self._table.rows]
        return key.endswith(".file") or any(needs_the_file({key: value}) for value in values)

    def keys_for(self, key: str) -> list[str]:
        """In the cases, where a table that names a layer of a drawing is repeated for each line on it."""
        return self._reading.keys_for(key, self._base)

    def points(self) -> Iterator[tuple[TableRow, dict[str, Any]]]:
        for row in self._table.rows:
            for values in itertools.product(*self._grid.values()):
                yield row, dict(zip(self._grid, values, strict=True))

    def values(self, row: TableRow, point: dict[str, Any]) -> dict[str, Any]:
        """The tables of one case, unchecked."""
        # A layer or a region can only be added after the one before it, whatever the order of the columns.
        values = dict(sorted((row.values | point).items(), key=lambda item: _place_in_list(item[0])))
        base = overlaid(self._base, {"ground.surface": None}) if "ground.file" in values else self._base
        given = {key: native(value) for key, value in values.items() if key not in self.ratios}
        if as_given := self._reading.tables_for(values):
            tables = overlaid(as_given, given)
        else:
            tables = overlaid(base, {own: value for key, value in given.items() for own in self.keys_for(key)})
        for name, ratio in self.ratios.items():
            if name in values:
                tables = overlaid(tables, {ratio.key: value_set(name, ratio, values[name], tables)})
                if ratio.key == "footing.length" and "footing.shape" not in values:
                    tables = _shaped_by_its_length(tables)
        return tables

    def ratio_values(self, name: str) -> list[float | None]:
        """For each case, the number that was given."""
        given = ((row.values | point).get(name) for row, point in self.points())
        return [None if value is None else number_given(name, self.ratios[name], value) for value in given]

    def input_named(self, name: str) -> str:
        """A ratio in the study's own spelling; any other name as it is."""
        ratio = ratio_named(name)
        return next((own for own in self.ratios if ratio and ratio_named(own) == ratio), name)

    def portable(self, row: TableRow, point: dict[str, Any]) -> dict[str, Any]:
        """The same, with any file's geometry in place of its name, as a worker may not have the file."""
        values = self.values(row, point)
        if not self.site_coordinates:
            return values
        with warnings.catch_warnings(action="ignore"):  # given when the case was checked
            return Case(**values).to_dict()

    def checked_cases(self, *, need_footing: bool) -> Iterator[Case]:
        """Every case in order. Once they have all been seen, raises InputError for those that are not valid."""
        faults = Faults()
        for row, point in self.points():
            try:
                case = self._case(row, point)
            except InputError as error:
                for fault in str(error).splitlines():
                    faults.add(f"{self._place(row, point, fault)}: {fault}")
                continue
            if need_footing and case.footing is None:
                raise InputError(
                    "This analysis needs a footing: give footing.width in the case, the grid or the table."
                )
            yield case
        faults.raise_any()

    def _case(self, row: TableRow, point: dict[str, Any]) -> Case:
        """With what was assumed in reading its own file, or else that of the base case."""
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # which the study gives once
            case = Case(**self.values(row, point))
        if not self._reading.notes or any(reading_of(case)):
            return case
        return with_notes(case, list(self._reading.after(row.values | point, self._base).notes))

    def _place(self, row: TableRow, point: dict[str, Any], fault: str) -> str:
        at = ", ".join(f"{key} = {shown(value)}" for key, value in point.items())
        if not row.number:
            return f"With {at}"
        subject = fault.partition(" ")[0]
        ratios = (name for name, ratio in self.ratios.items() if fault.startswith(name) or subject == ratio.key)
        return self._table.place(row, next(ratios, subject)) + (f", with {at}" if at else "")


def _shaped_by_its_length(tables: dict[str, Any]) -> dict[str, Any]:
    """L/B makes a rectangle of a strip or a square, and a strip of them if it is infinite."""
    if value_at(tables, "footing.shape") in ("circle", "ring"):
        return tables
    return overlaid(tables, {"footing.shape": "rectangle" if value_at(tables, "footing.length") else "strip"})


def _ratios(inputs: list[str], base: dict[str, Any]) -> dict[str, Ratio]:
    """By name. Those over the width come first, since c/γH may need the height that H/B sets."""
    given = [*inputs, *(f"soil.{name}" for name in base.get("soil", {}))]
    found = {name: for_the_soil(ratio, given) for name in inputs if (ratio := ratio_named(name))}
    return dict(sorted(found.items(), key=lambda item: len(item[1].over)))


def value_at(case: dict[str, Any], key: str) -> Any:
    """The value of a dotted key in `Case.to_dict()`; None if the case leaves it out."""
    value: Any = case
    for part in key.split("."):
        try:
            value = value[int(part) if part.isdecimal() else part]
        except (LookupError, TypeError):
            return None
    return value


def _place_in_list(key: str) -> int:
    parts = key.split(".")
    return int(parts[1]) if parts[0] in LISTS else -1
