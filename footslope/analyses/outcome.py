"""The result of a finite-element analysis, which can draw itself, be saved, and be read again."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar, get_type_hints

from fem.fields import Fields
from footslope.analyses import registry
from footslope.analyses.finding import Finding, Row
from footslope.case import Case, Domain
from footslope.errors import InputError, suggestion
from footslope.geometry.resolve import section_of
from footslope.geometry.section import Box, Extent, Section
from footslope.output import json_records, saved_fields, saved_folder
from footslope.output.plots.figures import Drawing, pyplot_figure, rendered
from footslope.output.saved_folder import NumberSheet
from footslope.wording import number, place

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Sides = TypeVar("Sides", Extent, Box)

MODEL_COLUMNS = ("elements", "domain_left", "domain_right", "domain_depth")  # which end its row in a study
# Every record of format 1 has these, if its analysis does. A field that was added since may be absent.
_FIRST_KEYS = {
    *("status", "domain", "warnings", "message", "elements", "seconds"),
    *("lower", "upper", "flow", "tolerance", "history", "residuals", "pressure", "factor"),
    *("quality", "q_u", "settlement", "curve", "equilibrium_error", "yield_error", "bracket"),
    *("discharge", "outflow", "phreatic", "flow_lines"),
}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Outcome(Finding):
    """Pressures are in kPa, and lengths in m and in the case's own coordinates.

    A subclass's fields are its keys in JSON, and are checked by their annotations when they are read again.

    Attributes:
        case: What was analysed.
        status: How it ended. With "unstable" or "not_converged", the numbers are None.
        message: Why there is no number, and what to try.
        warnings: Sentences on what to beware of.
        domain: The ground that was modelled. In site coordinates it has `left`, `right` and `bottom`. That of
            a pad has a `length` too.
        elements: The triangles of the last mesh; for a pad, its tetrahedra, in the part that symmetry leaves.
        seconds: The time taken.
        fields: Values over the mesh, or None: `fields.points`, and `fields.values[name]` at those points. For a
            pad they are those of the section through its middle.
    """

    ANALYSIS: ClassVar[str]  # its name in the registry
    COLUMNS: ClassVar[tuple[str, ...]] = ()  # the attributes that go into a study's row
    ANSWERS: ClassVar[tuple[str, ...]] = ()  # those that are None exactly if there is no answer
    NEVER_NEGATIVE: ClassVar[tuple[str, ...]] = ()
    PICTURES: ClassVar[tuple[str, ...]] = ("section",)  # all that `pictures` may give
    MAIN_PICTURES: ClassVar[tuple[str, ...]] = ()
    SHEETS: ClassVar[tuple[str, ...]] = ()  # all that `sheets` may give
    ARRAYS: ClassVar[Mapping[str, int]] = {}  # fields too large for JSON, each with its number of columns
    PARTS: ClassVar[Mapping[str, type[Outcome]]] = {}  # fields that may hold another analysis of the same case

    case: Case
    status: str
    domain: Domain | Extent | Box  # one of the last two where the case is in site coordinates
    warnings: tuple[str, ...] = ()
    message: str = ""
    elements: int = 0
    seconds: float = 0.0
    fields: Fields | None = None

    def plot(self, picture: str | None = None) -> Figure:
        """A pyplot figure of the main pictures, or of one by name, such as "mechanism"."""
        return pyplot_figure(self.drawings(picture))

    def save(self, folder: str | PathLike[str]) -> None:
        """Write the result, its pictures and its fields to a folder, from which `load_result` reads it again."""
        record = json_records.envelope(self.case, self.saved_record(), self.all_warnings())
        pictures = dict(self._rendered())  # which is slow, so it is done while a killed run would leave nothing

        def write(aside: Path) -> None:
            for name, picture in pictures.items():
                (aside / name).write_bytes(picture)
            self._write(aside)

        saved_folder.save(folder, saved_names(), record, write)

    def at_least(self) -> float | None:
        """A value that its number is known to exceed, though there is no answer."""
        return None

    def __repr__(self) -> str:
        return "\n".join([self.verdict(), self.MEANING, *(f"Warning: {warning}" for warning in self.all_warnings())])

    def _repr_html_(self) -> str:
        from footslope.output.html import page

        return page("notebook.html", outcome=self)

    # What a subclass says of itself

    def answer(self) -> str:
        """The verdict, where there is a number."""
        raise NotImplementedError

    def instability(self) -> str:
        return "Unstable: the ground fails before the footing is loaded."

    def mesh_words(self) -> str:
        """How the mesh came about."""
        return "chosen by the analysis"

    def errors(self) -> Mapping[str, float | None]:
        """Relative errors, by name."""
        return {}

    def analysed_section(self) -> Section:
        return section_of(self.case)

    def pictures(self) -> dict[str, Drawing]:
        """Those that it has the data for."""
        from footslope.output.plots.sketch import draw_section

        return {"section": lambda axes: draw_section(axes, self.analysed_section())}

    def sheets(self) -> dict[str, NumberSheet]:
        """Tables of numbers, which are saved as CSV."""
        return {}

    def check(self) -> None:
        """Raises ValueError if values that were read from a file do not go together."""
        for name in self.ANSWERS:
            if (getattr(self, name) is None) == self.has_number():
                fault = "missing" if self.has_number() else "given"
                raise ValueError(f"{name} is {fault}, though the status is {self.status}")
        for name in (*self.NEVER_NEGATIVE, "elements", "seconds"):
            if (getattr(self, name) or 0) < 0:
                raise ValueError(f"{name} is negative")

    # What follows from that

    def has_number(self) -> bool:
        return self.status not in ("unstable", "not_converged")

    def answered(self) -> bool:
        return self.has_number()

    def verdict(self) -> str:
        if self.status == "unstable":
            return f"{self.instability()} {self.message}".strip()
        if self.status == "not_converged":
            return f"No answer: the analysis did not converge. {self.message}".strip()
        return self.answer()

    def details(self) -> list[tuple[str, str]]:
        errors = [
            f"{name.replace('_', ' ')} {size + 0.0:.1g}" for name, size in self.errors().items() if size is not None
        ]
        rows = [
            ("Status", self.status),
            ("Domain", _in_words(self.domain)),
            ("Mesh", f"{self.elements} elements, {self.mesh_words()}" if self.elements else ""),
            ("Residuals", ", ".join(errors)),
            ("Time", f"{self.seconds:.1f} s"),
        ]
        return [(label, value) for label, value in rows if value]

    def parts(self) -> dict[str, Outcome]:
        return {name: part for name in self.PARTS if (part := getattr(self, name))}

    def all_warnings(self) -> list[str]:
        of_parts = [warning for part in self.parts().values() for warning in part.warnings]
        return list(dict.fromkeys([*self.case.warnings, *self.warnings, *of_parts]))

    def drawings(self, picture: str | None) -> list[Drawing]:
        """One picture by its name, or else the main ones."""
        known = self.pictures()
        if picture is None:
            return [known[name] for name in self.MAIN_PICTURES if name in known] or [known["section"]]
        if picture not in known:
            raise InputError(f"This result has no picture {picture!r}. {suggestion(str(picture), known)}")
        return [known[picture]]

    def png(self, picture: str | None = None) -> bytes:
        return rendered(self.drawings(picture))

    def row(self) -> Row:
        return {
            "status": self.status,
            "message": self.message,
            "elements": self.elements or None,
            **{f"domain_{side}": size for side, size in json_records.plain(self.domain).items()},
            **{name: getattr(self, name) for name in self.COLUMNS},
        }

    def record(self) -> dict[str, Any]:
        return self.saved_record()

    def saved_record(self) -> dict[str, Any]:
        """Its own values: all but its case and its large arrays."""
        values = {name: getattr(self, name) for name in self._recorded()}
        values |= {name: part.saved_record() for name, part in self.parts().items()}
        about = {"analysis": self.ANALYSIS, "definition": self.MEANING, "verdict": self.verdict()}
        return about | json_records.plain(values)

    @classmethod
    def from_record(cls, record: Any, case: Case) -> Self:
        """The reverse of `saved_record`. Raises ValueError or KeyError if the record is damaged."""
        if json_records.built(record, dict, "the record")["analysis"] != cls.ANALYSIS:
            raise ValueError(f"a part is not a result of {cls.ANALYSIS}")
        annotations = get_type_hints(cls, include_extras=True)
        on_site = Box if "length" in json_records.built(record["domain"], dict, "domain") else Extent
        annotations["domain"] = on_site if case.site_coordinates else Domain
        values: dict[str, Any] = {}
        for name in cls._recorded():
            if name not in record and name not in _FIRST_KEYS:
                continue
            if name in cls.PARTS:
                values[name] = None if record[name] is None else cls.PARTS[name].from_record(record[name], case)
            else:
                values[name] = json_records.built(record[name], annotations[name], name)
        if case.site_coordinates and len(record["domain"]) < len(on_site._fields):
            raise ValueError("a side of the domain is missing")
        outcome = cls(case=case, **values)
        outcome.check()
        # Values that are each sound may still not go together, and that must not show only when it is printed.
        outcome.verdict()
        outcome.details()
        return outcome

    @classmethod
    def _recorded(cls) -> list[str]:
        return [field.name for field in dataclasses.fields(cls) if field.name not in ("case", "fields", *cls.ARRAYS)]

    @classmethod
    def file_names(cls, prefix: str = "") -> Iterator[str]:
        """All that it may save, beside its record. Those of a part start with that part's analysis."""
        yield from (f"{prefix}{name}.png" for name in cls.PICTURES)
        yield from (f"{prefix}{name}.csv" for name in cls.SHEETS)
        yield from (f"{prefix}fields.npz", f"{prefix}fields.vtu")
        if "plan" in cls.PICTURES:  # it takes pads
            yield f"{prefix}fields_stresses.vtu"
        for part in cls.PARTS.values():
            yield from part.file_names(f"{prefix}{part.ANALYSIS}_")

    def _rendered(self, prefix: str = "") -> Iterator[tuple[str, bytes]]:
        for name, drawing in self.pictures().items():
            yield f"{prefix}{name}.png", rendered([drawing])
        for part in self.parts().values():
            yield from part._rendered(f"{prefix}{part.ANALYSIS}_")

    def _write(self, folder: Path, prefix: str = "") -> None:
        for name, sheet in self.sheets().items():
            sheet.write(folder / f"{prefix}{name}.csv")
        if self.fields:
            arrays = {name: getattr(self, name) for name in self.ARRAYS}
            saved_fields.write_fields(self.fields, arrays, folder / f"{prefix}fields")
        for part in self.parts().values():
            part._write(folder, f"{prefix}{part.ANALYSIS}_")

    def with_files(self, folder: Path, files: list[str], prefix: str = "") -> Self:
        """With the fields and arrays that were saved beside its record."""
        values: dict[str, Any] = {}
        if f"{prefix}fields.npz" in files:
            values["fields"], arrays = saved_fields.read_fields(folder / f"{prefix}fields.npz", self.ARRAYS)
            values |= arrays
        for name, part in self.parts().items():
            values[name] = part.with_files(folder, files, f"{prefix}{part.ANALYSIS}_")
        return replace(self, **values)


def saved_names() -> set[str]:
    """Every file that a result of any analysis may save, since one may replace another in a folder."""
    return {name for kind in registry.saved_results().values() for name in kind.file_names()}


def load_result(folder: str | PathLike[str]) -> Any:
    """Read a result from the `folder` that `save` or `--out` wrote. It has the class that its analysis returns.

    Example:
        >>> case = load("examples/footing_near_slope.toml")
        >>> bounds(case, tolerance=0.2).save("results")
        >>> load_result("results").status
        'bracketed'
    """
    record = saved_folder.read_record(folder)
    with saved_folder.damage_refused(folder):
        kind = registry.declaration_of(record["analysis"]).result
        case = Case(**json_records.built(record["case"], dict, "case"))
        files = json_records.built(record.get("files", []), list, "files")
        return kind.from_record(record, case).with_files(Path(folder), files)


def domain_of(section: Section, extent: Sides) -> Domain | Sides:
    """The extent, in the terms of the case."""
    if section.site_coordinates:
        return extent
    length = extent.length if isinstance(extent, Box) else None
    return Domain(left=0 - extent.left, right=extent.right, depth=-extent.bottom, length=length)


def in_place(fields: Fields | None, section: Section) -> Fields | None:
    """An engine measures from the section's origin, and a result from that of its case."""
    if fields is None:
        return None
    return replace(fields, mesh=replace(fields.mesh, points=fields.mesh.points + section.origin))


def _in_words(domain: Domain | Extent | Box) -> str:
    if isinstance(domain, Box):
        return f"{_in_words(domain.extent)}, {place(domain.length)} m along the crest"
    if isinstance(domain, Extent):
        return f"x from {place(domain.left)} to {place(domain.right)}, base at y = {place(domain.bottom)}"
    sides = {"left": domain.left, "right": domain.right, "deep": domain.depth, "along the crest": domain.length}
    return ", ".join(f"{float(number(size, 3)):g} m {side}" for side, size in sides.items() if size)
