"""A case whose tables are known to fit together."""

from collections.abc import Callable, Mapping
from typing import Any, Self, TypeVar
from warnings import warn

from pydantic import model_validator

from footslope.case.likely_slips import oddities
from footslope.case.reading import Reading
from footslope.case.rules import check_case
from footslope.keys.description import Description
from footslope.keys.dotted_keys import overlaid
from footslope.keys.quantities import check_force_units, in_own_unit
from footslope.notes import Note

AnyCase = TypeVar("AnyCase", bound="Case")


class Case(Description):
    """A footing on or near a slope. Units are m, kPa, kN/m³ and degrees.

    Example:
        >>> case = Case(soil=Soil(phi=30, gamma=18), slope=Slope(angle=20, height=5), footing=Footing(width=1))
        >>> case.with_values({"footing.setback": 2}).footing.setback
        2.0
    """

    @model_validator(mode="wrap")
    @classmethod
    def _read(cls, given: Any, build: Callable[[Any], Self]) -> Self:
        if not isinstance(given, dict):
            return build(given)
        check_force_units(given.get("actions"), str(_given(given, "footing", "shape") or "strip").lower() == "strip")
        unit = _given(given, "ground", "unit")
        tables = given if unit is None else in_own_unit(given, unit)
        if all(_given(tables, name, "file") is None for name in ("ground", "mesh")):
            return build(tables)
        from footslope.case.from_files import with_files_read  # and with it the libraries that read them

        notes: list[Note] = []
        try:
            tables = with_files_read(tables, unit, notes)
        finally:  # they may explain why the case is refused
            for note in dict.fromkeys(notes):
                warn(note, UserWarning, stacklevel=2)
        case = build(tables | {name: tables.get(name) or None for name in ("ground", "mesh")})
        return _remembering(case, Reading.of(notes, given))

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_case(self)
        return self

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was assumed in reading its files, and remarks on input that looks like a slip or had to be adjusted."""
        return (*reading_of(self).notes, *oddities(self))

    def to_dict(self) -> dict[str, Any]:
        """The case as plain values, with defaults filled in; `Case(**case.to_dict())` is an equal case."""
        unused: dict[str, Any] = {key: True for key in ("regions", "surcharges") if not getattr(self, key)}
        if self.site_coordinates:
            unused |= {"layers": True, "domain": True, "footing": {"setback"}}
        return self.model_dump(mode="json", exclude_none=True, exclude=unused)

    def with_values(self, values: Mapping[str, Any]) -> "Case":
        """A checked copy with some values changed, by keys such as "soil.phi" or "layers.0.c". None removes a key."""
        reading, filled = reading_of(self), self.to_dict()
        if as_given := reading.tables_for(values):
            return Case(**overlaid(as_given, values))
        changed = Case(**overlaid(filled, values))
        is_remembered = any(reading) and not any(reading_of(changed))
        return _remembering(changed, reading.after(values, filled)) if is_remembered else changed


def reading_of(case: Case) -> Reading:
    """It is empty if the case was read from no drawing, survey or mesh."""
    return case.__dict__.get("_reading", Reading())


def with_notes(case: Case, notes: list[Note]) -> Case:
    """The new case, with more that was assumed in reading it."""
    reading = reading_of(case)
    return _remembering(case, reading._replace(notes=(*notes, *reading.notes))) if notes else case


def _remembering(case: AnyCase, reading: Reading) -> AnyCase:
    # Like a cached property, it then goes with copies but plays no part in comparing or storing the case.
    case.__dict__["_reading"] = reading
    return case


def _given(tables: dict[str, Any], name: str, key: str) -> Any:
    table = tables.get(name)
    return table.get(key) if isinstance(table, Mapping) else getattr(table, key, None)


def without_footing(case: Case) -> Case:
    values = {"footing": None, "actions": None, "load.inclination": 0, "load.eccentricity": 0}
    return case.with_values(values | dict.fromkeys(case.length_keys))
