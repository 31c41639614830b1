"""The files in which kernels' machine code is kept.

A file's name holds a fingerprint of all that its kernel is built from and of the processor, so that stale code is never
found. Its content starts with a checksum, so that damaged code is never run.
"""

import hashlib
import inspect
import json
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import llvmlite
import numpy as np

from fem.machine_code import MachineCode, Parameter, processor

# These put no code of theirs into a kernel.
_LIBRARIES = {"llvmlite", "numba", "numpy", "scipy", "skfem", *sys.stdlib_module_names}
# These do, though no kernel's module imports them.
_COMPILER = "kernel_compiler.py", "machine_code.py", "linalg/simd_instructions.py"


class KernelCache:
    """The files of one kernel, which has one for each set of parameters."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._home = Path(function.__code__.co_filename).parent
        self._any_version = f"{function.__module__}.{function.__name__}.v"
        self._this_version = self._any_version + _fingerprint(function)

    def read(self, parameters: tuple[Parameter, ...]) -> MachineCode | None:
        for folder in self._folders():
            with suppress(OSError):
                checksum, _, content = (folder / self._name(parameters)).read_bytes().partition(b"\n")
                if checksum == _checksum(content):
                    header, _, object_file = content.partition(b"\n")
                    return MachineCode(**json.loads(header), object_file=object_file)
        return None

    def write(self, parameters: tuple[Parameter, ...], code: MachineCode) -> None:
        """In the first folder that allows it. If none does, that costs only the time to compile again."""
        header = code._asdict()
        del header["object_file"]
        content = json.dumps(header).encode() + b"\n" + code.object_file
        for folder in self._folders():
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                # A process that reads it half written finds the checksum wrong, and compiles for itself.
                (folder / self._name(parameters)).write_bytes(_checksum(content) + b"\n" + content)
                self._remove_other_versions(folder)
                return

    def _name(self, parameters: tuple[Parameter, ...]) -> str:
        setting = parameters, processor(), sys.implementation.cache_tag, object.__basicsize__, llvmlite.__version__
        return f"{self._this_version}.{_digest(repr(setting))}.kernel"

    def _folders(self) -> list[Path]:
        """In order of preference. A folder that installs may share has one within it for each."""
        own = _digest(str(self._home))
        folders = [self._home / "__pycache__"]
        with suppress(RuntimeError):  # the user has no home
            folders.append(_users_cache() / "footslope" / own)
        if chosen := os.environ.get("NUMBA_CACHE_DIR"):
            folders.insert(0, Path(chosen) / "footslope" / own)
        return folders

    def _remove_other_versions(self, folder: Path) -> None:
        for file in list(folder.glob(f"*{self._any_version}*")):
            if self._this_version not in file.name:
                with suppress(OSError):
                    file.unlink()


def _users_cache() -> Path:
    if chosen := os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"):
        return Path(chosen)
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


@cache
def _compiler_sources() -> bytes:
    with suppress(OSError):
        return b"".join((Path(__file__).parent / name).read_bytes() for name in _COMPILER)
    return b""


def _fingerprint(function: Callable[..., Any]) -> str:
    """A digest of the function's module, of the modules that it imports from, and of the constants in them all."""
    digest = hashlib.sha256(_compiler_sources())
    modules = [function.__module__]
    for name in modules:  # which grows as imports are found
        module = sys.modules.get(name)
        if module is None:
            continue
        with suppress(OSError, AttributeError):  # it has no source, as at a prompt
            digest.update(Path(module.__file__ or "").read_bytes())
        for key, value in list(vars(module).items()):
            if key.startswith("__"):
                continue
            home = _home(value)
            if home and home not in modules and home.partition(".")[0] not in _LIBRARIES:
                modules.append(home)
            if _is_constant(value):  # which does not say what module it came from
                digest.update(repr((key, value.tolist() if isinstance(value, np.ndarray) else value)).encode())
    return digest.hexdigest()[:12]


def _home(value: Any) -> str | None:
    """The name of a module, or of the one that defines a function or a class."""
    if isinstance(value, ModuleType):
        return value.__name__
    home = getattr(inspect.unwrap(value), "__module__", None) if callable(value) else None
    return home if isinstance(home, str) else None  # some extensions put the module itself there


def _is_constant(value: Any) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_constant, value))
    return isinstance(value, int | float | str | np.number | np.ndarray)
