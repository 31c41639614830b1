"""The public interface of the footslope on the path, with its defaults, as lines of text.

A line is a command with its arguments and options, a name with its signature, or a result with its members.
The first command rewrites public_interface.txt. The second freezes a release, from a checkout of its own code.

    python tests/public_interface.py
    PYTHONPATH=CHECKOUT python tests/public_interface.py tests/releases/COMMIT.txt
"""

import dataclasses
import inspect
import pkgutil
import shlex
import sys
from importlib import import_module
from pathlib import Path

from pydantic import BaseModel
from typer.main import get_command

import analytical
from footslope.cli import app

LIST = Path(__file__).with_suffix(".txt")
OF_FEM = {
    "fem.limit.collapse": ["collapse_bounds"],
    "fem.plastic.loading": ["push_to_failure"],
    "fem.problem": ["Body", "Contact", "Footing", "Joint", "Material", "Problem", "ReinforcementLine", "Water"],
}
# Public on the case, and on each result, that has them.
METHODS = ["head_at", "plot", "save", "to_dict", "with_values"]
PROPERTIES = ["heads", "lower_load", "upper_load"]


def lines():
    found = list(_commands())
    for name, value in public_objects():
        if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
            found.append(name)
        elif is_result(value):
            members = [field.name for field in dataclasses.fields(value) if not field.name.startswith("_")]
            members += [member for member in PROPERTIES if hasattr(value, member)]
            found.append(f"{name}: {', '.join(members)}")
        else:
            found.append(name + signature(value))
        if name.startswith("footslope.") and (is_result(value) or name == "footslope.Case"):
            methods = [method for method in METHODS if hasattr(value, method)]
            found += [f"{name}.{method}{signature(getattr(value, method))}" for method in methods]
    return found


def public_objects():
    """Each public name, in full, with what it names."""
    methods = [f"analytical.{found.name}" for found in pkgutil.iter_modules(analytical.__path__)]
    for module in ["footslope", "meshes", "analytical", *OF_FEM, *methods]:
        if "._" not in module and module != "analytical.errors":
            for name in OF_FEM.get(module) or import_module(module).__all__:
                yield f"{module}.{name}", getattr(import_module(module), name)


def is_result(value):
    """A result's members are public, and its constructor is not."""
    return dataclasses.is_dataclass(value) and value.__module__.startswith("footslope.")


class _Source(str):
    """Text that a signature shows as it is."""

    __repr__ = str.__str__


def signature(value):
    parameters = [
        inspect.Parameter(name, parameter.kind, default=_default(value, parameter))
        for name, parameter in inspect.signature(value).parameters.items()
        if not name.startswith("_") and name != "self"
    ]
    return str(inspect.Signature(parameters))


def _default(owner, parameter):
    default = parameter.default
    if repr(default) == "<factory>":
        fields = getattr(owner, "model_fields", None) or owner.__dataclass_fields__
        default = fields[parameter.name].default_factory()
    # A table's own defaults are on its own line, and a new key must not look like a new default here.
    if isinstance(default, BaseModel) and default == type(default)():
        return _Source(f"{type(default).__name__}()")
    return default


def _commands():
    for name, command in get_command(app).commands.items():
        words = [word for parameter in command.params for word in _words(parameter)]
        yield " ".join(["footslope", name, *words])


def _words(parameter):
    """Each spelling of an option or argument: in brackets if it may be left out, with its default if it has one."""
    default = getattr(parameter.default, "value", parameter.default)  # of an enumeration
    has_default = default is not None and default is not False
    for spelling in [*parameter.opts, *parameter.secondary_opts]:
        word = spelling if spelling.startswith("-") else spelling.upper()
        if has_default:
            word += f"={shlex.quote(str(default))}"
        yield word if parameter.required else f"[{word}]"


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else LIST
    target.write_text("\n".join(lines()) + "\n", encoding="utf-8")
