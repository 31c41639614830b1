"""A case as the tables of a report. They follow from the case's own keys, so a new key shows without more ado."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from footslope.analyses.design.codes import combinations_of
from footslope.case import Case
from footslope.keys.description import LISTS, TABLES
from footslope.keys.quantities import COORDINATES
from footslope.keys.soils import given_soils, soil_title
from footslope.keys.strata import Soil
from footslope.keys.strict_table import Table
from footslope.output.tables import NO_VALUE, TextRow, TextTable
from footslope.readers.units import unit_of
from footslope.wording import place

MOST_COLUMNS = 8  # beside the name, on a page of A4
MOST_POINTS = 40  # a longer line is left to the case file at the end
_SOILS = ("soil", "layers", "regions")
_SYMBOLS = {
    "phi": "φ",
    "psi": "ψ",
    "gamma": "γ",
    "gamma_sat": "γ saturated",
    "nu": "ν",
    "c_gradient": "Gain in c",
    "su_gradient": "Gain in su",
    "c_datum": "Gain counts from",
    "tensile_strength": "Tensile strength",
    "tan_phi": "tan φ",
}
_FIRST = ("thickness", "gamma", "gamma_sat", "phi", "psi", "c", "c_gradient", "su", "su_gradient", "c_datum")
# Shown even at their defaults, which a checker must know.
_ALWAYS = {
    "soils": ("phi", "psi", "c"),
    "actions": ("V", "H", "M"),
    "structures": ("friction",),
}
_FACTORS = {
    "Factors that multiply loads": ("permanent", "favourable", "variable", "surcharge"),
    "Factors that divide strengths and resistances": ("tan_phi", "c", "su", "bearing", "sliding", "slope"),
}
_PLACES = {key for keys in COORDINATES.values() for key in keys} | {"profile"}


def input_tables(case: Case) -> Iterator[tuple[str, TextTable]]:
    """Each after its caption."""
    soils = given_soils(case)
    lists = {"soils": _distinct([_soil_name(name, soil) for name, soil in soils.items()], soils.values())}
    lists |= {name: _named(name, getattr(case, name)) for name in LISTS if name not in _SOILS}
    yield from _listed(case, "soils", lists["soils"])
    yield "Geometry, loads and water", _single_keys(case)
    for name, tables in lists.items():
        if name != "soils":
            yield from _listed(case, name, tables)
    if rows := list(_coordinates(case, lists)):
        yield f"Coordinates, as [x, y] in {_length_unit(case)}", TextTable(("Of", "Points"), (), rows)


def factor_tables(case: Case) -> Iterator[tuple[str, TextTable]]:
    """The partial factors of each combination, after a caption."""
    for caption, keys in _FACTORS.items():
        headings = tuple(_SYMBOLS.get(key, key) for key in keys)
        rows = [TextRow((each.name, *(_cell(each, key) for key in keys))) for each in combinations_of(case)]
        yield caption, TextTable(("Combination", *headings), headings, rows)


def _soil_name(key: str, soil: Soil) -> str:
    """With its key, by which warnings know it."""
    return soil_title(key, soil) + ("" if key == "soil" else f" ({key})")


def _named(name: str, tables: tuple[Table, ...]) -> dict[str, Table]:
    titles = [getattr(table, "name", None) or f"{name}.{number}" for number, table in enumerate(tables)]
    return _distinct(titles, tables)


def _distinct(titles: list[str], tables: Iterable[Table]) -> dict[str, Table]:
    """Tables that share a name are numbered."""
    numbered = [f"{t} ({titles[: at + 1].count(t)})" if titles.count(t) > 1 else t for at, t in enumerate(titles)]
    return dict(zip(numbered, tables, strict=True))


def _listed(case: Case, name: str, tables: Mapping[str, Table]) -> Iterator[tuple[str, TextTable]]:
    """A row to each table, and a column to each key that any of them uses."""
    fields = {key: about for table in tables.values() for key, about in type(table).model_fields.items()}

    def is_shown(key: str) -> bool:
        values = [getattr(table, key) for table in tables.values() if hasattr(table, key)]
        always = (*_ALWAYS.get(name, ()), *(["kind"] if case.design else []))
        in_use = key in always or any(value != fields[key].default for value in values)
        return in_use and key != "name" and not any(map(_is_line, values))

    keys = list(filter(is_shown, fields))
    if name == "soils":
        keys.sort(key=lambda key: _FIRST.index(key) if key in _FIRST else len(_FIRST))
    for start in range(0, len(keys), MOST_COLUMNS):
        some = keys[start : start + MOST_COLUMNS]
        headings = tuple(_heading(case, name, key) for key in some)
        rows = [TextRow((title, *(_cell(table, key) for key in some))) for title, table in tables.items()]
        meanings = [f"{key}: {_meaning(case, name, key, fields[key].description)}" for key in some if name != "soils"]
        caption = name.capitalize() + ", continued" * bool(start)
        yield caption, TextTable(("", *headings), headings, rows, tuple(meanings))


def _cell(table: Table, key: str) -> str:
    if key in ("phi", "psi", "c") and getattr(table, "su", None) is not None and not getattr(table, "phi", True):
        return NO_VALUE  # it has only an undrained strength
    value = getattr(table, "dilation" if key == "psi" else key, None)
    return NO_VALUE if value is None else _spelt(key, value)


def _heading(case: Case, name: str, key: str) -> str:
    unit = {"degrees": "°"}.get(unit := unit_of(f"{name}.{key}"), unit)
    if key.endswith("_gradient"):
        unit = "kPa/m"
    elif key in COORDINATES.get("regions" if name == "soils" else name, ()):
        unit = _length_unit(case)
    elif name == "actions" and case.footing and case.footing.shape != "strip":
        unit = unit.removesuffix("/m")
    elif name == "reinforcement" and key in ("strength", "stiffness", "bond"):
        unit = ""  # it depends on spacing, as their meanings say
    return _SYMBOLS.get(key, key) + (f", {unit}" if unit else "")


def _single_keys(case: Case) -> TextTable:
    rows = []
    for name in TABLES:
        table = None if name in (*_SOILS, *LISTS, "report") else getattr(case, name)
        for key, value in table or ():
            if not _is_idle(case, name, key, value) and not _is_line(value):
                meaning = _meaning(case, name, key, TABLES[name].model_fields[key].description)
                rows.append(TextRow((f"{name}.{key}", _spelt(key, value), meaning)))
    if any(soil.su is not None for soil in given_soils(case).values()):
        rows.append(TextRow(("term", case.term, Case.model_fields["term"].description or "")))
    return TextTable(("Key", "Value", "Meaning"), (), rows)


def _is_idle(case: Case, name: str, key: str, value: Any) -> bool:
    """Whether a key has no value, or one that plays no part in this case."""
    water, footing = case.water, case.footing
    idle = {
        "footing.setback": case.site_coordinates or not case.slope,
        "footing.sides": not (footing and footing.depth),
        "load.surcharge_kind": not (case.design and case.load.surcharge),
        "water.ponded": bool(water and (water.left, water.right) != (None, None)),
        "design.combinations": True,  # they have a table of their own
    }
    return value is None or (name == "load" and value == 0) or idle.get(f"{name}.{key}", False)


def _coordinates(case: Case, lists: Mapping[str, Mapping[str, Table]]) -> Iterator[TextRow]:
    singles = {name: getattr(case, name) for name in TABLES if name not in (*_SOILS, *LISTS)}
    labelled = [(f"{name}.{key}", key, value) for name, table in singles.items() for key, value in table or ()]
    for tables in lists.values():
        labelled += [(f"{title}: {key}", key, value) for title, table in tables.items() for key, value in table]
    for label, key, value in labelled:
        if _is_line(value):
            yield TextRow((label, _spelt(key, value)))


def _is_line(value: Any) -> bool:
    return isinstance(value, tuple) and bool(value) and isinstance(value[0], tuple)


def _meaning(case: Case, name: str, key: str, description: str | None) -> str:
    meaning = description or ""
    if key in COORDINATES.get(name, ()):
        meaning = re.sub(r"(?<=, )m\b", _length_unit(case), meaning)
    if case.site_coordinates:
        way = f"to the {case.load.towards}" if case.load.towards else "either way"
        meaning = meaning.replace("towards the slope", way)
    return meaning


def _length_unit(case: Case) -> str:
    return (case.ground and case.ground.unit) or "m"


def _spelt(key: str, value: Any) -> str:
    """Places go to three decimals, and other numbers to four figures."""
    if isinstance(value, tuple):
        if len(value) > MOST_POINTS:
            return f"{len(value)} of them, which are in the case file at the end"
        items = ", ".join(_spelt(key, item) for item in value)
        if _is_line(value):
            return "; ".join(_spelt(key, line) for line in value) if _is_line(value[0]) else items
        return f"[{items}]".replace(" ", "\N{NO-BREAK SPACE}")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return place(value) if key in _PLACES else f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return str(value)
