import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from footslope.analyses.options import LeftOut
from footslope.analyses.registry import declaration_of
from footslope.analyses.report.page import check_report_path, report_page
from footslope.analyses.report.parts import OPTIONS, analysed
from footslope.analyses.report.result import Summary
from footslope.cli.analysis import VerboseOption, shown_afterwards, watched
from footslope.cli.common import NO_ANSWER, CaseArgument, JsonOption, SetOption, load_case, print_warnings
from footslope.cli.options import add_parameters, parameter
from footslope.files import write_text


def report(
    path: CaseArgument,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The page to write.")] = Path("report.html"),
    settings: SetOption = None,
    as_json: JsonOption = False,
    verbose: VerboseOption = False,
    **options: Any,
) -> None:
    """Write a calculation report, as one page of HTML.

    It holds the inputs, any design checks, the slope's factor of safety, the footing's capacity and the case file, and
    prints on A4. The case need have no footing.
    """
    case = load_case(path, settings)
    check_report_path(out)
    print_warnings(case.warnings)
    with watched(verbose) as progress:
        parts = analysed(case, options, progress)
    summary = Summary(parts)
    with shown_afterwards(case, summary, as_json):
        write_text(out, report_page(parts, _command(options, case.has_pad)))
    print(f"Wrote {out}", file=sys.stderr)
    if not summary.answered():
        raise typer.Exit(NO_ANSWER)


def _command(options: dict[str, Any], has_pad: bool) -> str:
    """The one that makes the report again."""
    words = ["footslope report case.toml"]
    for option in OPTIONS:
        value = options[option.name]
        if value is not None and not (has_pad and isinstance(value, LeftOut)):
            words += [f"--{option.name.replace('_', '-')}", value if isinstance(value, str) else f"{value:g}"]
    return " ".join(words)


add_parameters(
    report,
    [parameter(option, declaration_of(name).default(option)) for option, name in OPTIONS.items()],
    before="settings",
)
