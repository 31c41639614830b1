"""The report as one page of HTML."""

import platform
from collections.abc import Iterator
from datetime import date
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from footslope.analyses.design.check import Check, resistance_words, utilisation_words
from footslope.analyses.report.assumptions import assumptions
from footslope.analyses.report.headline import headline, other_results
from footslope.analyses.report.inputs import factor_tables, input_tables
from footslope.analyses.report.parts import Parts
from footslope.analyses.report.result import Summary
from footslope.case import Case
from footslope.case import toml_file as case_file
from footslope.errors import InputError
from footslope.files import check_writable
from footslope.geometry.resolve import section_of
from footslope.keys.actions import own_weight
from footslope.keys.title_block import TitleBlock
from footslope.output.html import page
from footslope.output.plots.figures import rendered
from footslope.wording import number

_LIBRARIES = ("footslope", "numpy", "scipy", "scikit-fem", "numba", "clarabel", "gmsh")
_GENERATOR = b'<meta name="generator" content="footslope">'


def check_report_path(path: Path) -> None:
    """Refuse to put a report in place of anything but an earlier report."""
    if path.suffix.lower() not in (".html", ".htm") or path.is_dir():
        raise InputError(f"--out {path} is not allowed: give a file ending in .html. A browser prints it to PDF.")
    check_writable(path.parent, path)
    try:
        with path.open("rb") as file:
            start = file.read(500)
    except FileNotFoundError:
        return
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    if start and _GENERATOR not in start:
        raise InputError(f"{path} exists and is not a footslope report, so it is left alone. Choose another name.")


def report_page(parts: Parts, command: str) -> str:
    """The calculation report, with the command that makes it again from the case file that it holds."""
    from footslope.output.plots.sketch import draw_section

    case, summary = parts.case, Summary(parts)
    title = case.title or ("Bearing capacity of a footing" if case.footing else "Stability of a slope")
    block = case.report or TitleBlock()
    return page(
        "report.html",
        case=case,
        title=title,
        block=block,
        footer=_css_text(" · ".join(filter(None, [block.job, title, block.revision and f"revision {block.revision}"]))),
        today=date.today().isoformat(),
        parts=parts,
        headline=headline(parts),
        others=other_results(parts),
        meanings=summary.meanings(),
        warnings=summary.all_warnings(),
        section=rendered([lambda axes: draw_section(axes, section_of(case))]),
        inputs=list(input_tables(case)),
        factors=list(factor_tables(case)) if parts.design else [],
        own_weight=_own_weight(case),
        conclusion=_conclusion,
        steps=_ip_steps(parts),
        assumptions=assumptions(parts),
        versions=", ".join(_versions()),
        case_text=case_file.dumps(case),
        command=command,
    )


def _own_weight(case: Case) -> str:
    """How the checks come by the footing's weight, if the case gives it one."""
    footing = case.footing
    if not (footing and (weight := own_weight(footing))):
        return ""
    size = f"{footing.area:.4g} m²" if footing.is_pad else f"{footing.width:.4g} m"
    product = f"{footing.gamma:.4g} kN/m³ × {size} × {footing.depth:.4g} m = {number(weight.V)} {footing.force_unit}"
    return f"The footing with its backfill weighs {product}, which is a permanent action."


def _conclusion(check: Check) -> str:
    """The last line of its working."""
    verdict = "it passes" if check.passes else "it fails" if check.fails else "it is not proved to pass"
    if check.utilisation is None or check.resistance is None:
        return f"No resistance is proved, so {verdict}."
    ratio = f"{number(check.action)} / {resistance_words(check.resistance)}"
    return f"Utilisation = {ratio} = {utilisation_words(check.utilisation)}, so {verdict}."


def _ip_steps(parts: Parts) -> list[tuple[str, str, str, str]]:
    """None where the procedure does not apply, or the ground does not stand. With a design, it would only distract."""
    from footslope.formulas.ip_steps import ip_steps

    if parts.design or not parts.case.footing or parts.main.status == "unstable":
        return []
    return [
        (label, symbol, f"{float(number(value)):.12g}", unit) for label, symbol, value, unit in ip_steps(parts.case)
    ]


def _css_text(text: str, longest: int = 110) -> str:
    """The inside of a CSS string. Every character is escaped, so that users' text stays text."""
    shown = text if len(text) <= longest else f"{text[:longest]}…"
    return "".join(f"\\{ord(character):06x}" for character in shown)


def _versions() -> Iterator[str]:
    for library in _LIBRARIES:
        try:
            yield f"{library} {version(library)}"
        except PackageNotFoundError:
            continue
    yield f"Python {platform.python_version()}"
