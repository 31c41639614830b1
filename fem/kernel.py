"""The one way that numerical loops are compiled.

Importing numba and loading its own cache would take longer than most analyses. So numba only translates a kernel, in
`kernel_compiler`, and the machine code is kept by `kernel_cache` and run by `machine_code`, neither of which needs it.
"""

import gc
import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import update_wrapper
from threading import Lock
from typing import Any

from fem.errors import CannotCompile
from fem.kernel_cache import KernelCache
from fem.machine_code import ArrayType, Loaded, MachineCode, Parameter

# Each of these is entered for as long as a kernel is being compiled.
WATCHERS: list[Callable[[], AbstractContextManager[Any]]] = []

_HELPERS: list[Callable[..., Any]] = []
_LOADING = Lock()


class Kernel:
    """A function that is compiled on first use, and cached on disk if anywhere is writable.

    Its arguments are arrays and scalars. Annotate each scalar as `float`, `int` or `bool`: it is converted to that
    type. It returns nothing, a number or a tuple of numbers.

    One that could raise an error needs numba after all, and so loads slowly. That is so if it indexes a tuple with a
    variable, or has one as the step of a range.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self._function = function
        self._cache = KernelCache(function)  # at import, since an upgrade may replace the files before any call
        annotations = [each.annotation for each in inspect.signature(function, eval_str=True).parameters.values()]
        self._scalars = [each if each in (float, int, bool) else None for each in annotations]
        self._array_places = [place for place, scalar in enumerate(self._scalars) if scalar is None]
        self._versions: dict[tuple[Any, ...], Loaded] = {}

    def __call__(self, *arguments: Any) -> Any:
        arrays = [arguments[place] for place in self._array_places]
        kinds = tuple([(array.dtype, array.ndim, array.flags.num) for array in arrays])
        if kinds not in self._versions:
            with _LOADING:
                self._versions[kinds] = self._loaded(arguments)
        return self._versions[kinds](arguments)

    def _loaded(self, arguments: tuple[Any, ...]) -> Loaded:
        parameters = tuple(scalar or ArrayType.of(each) for scalar, each in zip(self._scalars, arguments, strict=True))
        for version in self._versions.values():
            if version.parameters == parameters:  # the flags also differ in ways that do not matter
                return version
        code = self._cache.read(parameters)
        if code is None:
            code = _compiled(self._function, parameters)
            self._cache.write(parameters, code)
        return Loaded(code, parameters)


def _compiled(function: Callable[..., Any], parameters: tuple[Parameter, ...]) -> MachineCode:
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("0", ""):
        raise CannotCompile
    with ExitStack() as stack:
        for watcher in (*WATCHERS, _collector_paused):
            stack.enter_context(watcher())
        from fem import kernel_compiler

        while _HELPERS:
            kernel_compiler.register_helper(_HELPERS.pop())
        return kernel_compiler.compile_kernel(function, parameters)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """numba makes many lasting objects, and searching them for garbage is a tenth of compiling."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def kernel(function: Callable[..., Any]) -> Any:
    """A loop that Python calls, on arrays that Python has allocated."""
    return Kernel(function)


def helper(function: Callable[..., Any]) -> Any:
    """A function that kernels call, and that is inlined in them."""
    _HELPERS.append(function)
    return function
