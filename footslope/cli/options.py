"""The options that analyses declare, as parameters of a command."""

import inspect
from collections.abc import Callable, Iterable
from typing import Annotated, Any

import typer

from footslope.analyses.options import LeftOut, Option


def parameter(option: Option, default: Any, help: str | None = None) -> inspect.Parameter:
    flag = "--" + option.name.replace("_", "-")
    kind = option.kind | None if default is None else option.kind

    def unless_typed(context: typer.Context, value: Any) -> Any:
        """The parser makes a plain number of the default."""
        source = context.get_parameter_source(option.name)
        return default if source and source.name == "DEFAULT" else value

    callback = unless_typed if isinstance(default, LeftOut) else None
    about = typer.Option(flag, metavar=option.metavar or None, help=help or option.help, callback=callback)
    keyword = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(option.name, keyword, default=default, annotation=Annotated[kind, about])


def add_parameters(
    command: Callable[..., None], added: Iterable[inspect.Parameter], *, before: str, without: Iterable[str] = ()
) -> None:
    """Show typer these in place of the command's `**options`."""
    own = [
        each.replace(kind=each.KEYWORD_ONLY)
        for each in inspect.signature(command).parameters.values()
        if each.kind != each.VAR_KEYWORD and each.name not in without
    ]
    at = [each.name for each in own].index(before)
    parameters = [*own[:at], *added, *own[at:]]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in parameters}
