"""A kernel's machine code, and the way that Python calls it.

The code has one entry, a C function that takes the address of some eight-byte words. It finds an argument in each word:
a number, or the address of a numpy array. It writes its results over them, and returns 1, or 0 if the kernel raised.
"""

import ctypes
import platform
import struct
import sys
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from llvmlite import binding as llvm

MOST_RESULTS = 16
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p)  # which lets go of the interpreter's lock


class ArrayType(NamedTuple):
    dtype: str
    dimensions: int
    contiguous: bool
    writeable: bool

    @classmethod
    def of(cls, array: np.ndarray) -> "ArrayType":
        if not (isinstance(array, np.ndarray) and array.dtype.isnative and array.flags.aligned):
            raise TypeError("A kernel takes plain arrays, and scalars that are annotated as float, int or bool.")
        return cls(array.dtype.name, array.ndim, array.flags.c_contiguous, array.flags.writeable)


Parameter = ArrayType | type


class MachineCode(NamedTuple):
    entry: str  # the name of that function
    needs: list[str]  # the functions that it calls, and does not hold
    results: str  # for `struct`, a word to each
    is_tuple: bool  # whether the results are given as one
    object_file: bytes


@cache
def processor() -> tuple[str, str, str]:
    """LLVM's names for this system, its processor and that processor's features."""
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on some systems
        features = ""
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def target_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, name, features = processor()
    is_x86 = platform.machine().lower() in ("x86_64", "amd64")
    return llvm.Target.from_triple(triple).create_target_machine(
        cpu=name, features=features, opt=3, reloc="static" if is_x86 else "default", jit=True
    )


class Loaded:
    """Machine code in this process's memory, which stays there for as long as this does."""

    def __init__(self, code: MachineCode, parameters: tuple[Parameter, ...]) -> None:
        self.parameters, self._is_tuple = parameters, code.is_tuple
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
        # Windows lacks some of the C functions that LLVM counts on, and numba brings them.
        if sys.platform == "win32" or not all(map(llvm.address_of_symbol, code.needs)):
            _load_numbas_functions()
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(code.object_file))
        self._engine.finalize_object()
        self._entry = _ENTRY(self._engine.get_function_address(code.entry))

        self._as_numbers = [id if isinstance(each, ArrayType) else each for each in parameters]
        self._arguments = struct.Struct("".join("d" if each is float else "q" for each in parameters))
        self._results = struct.Struct(code.results)
        self._words = ctypes.c_int64 * max(len(parameters), MOST_RESULTS)

    def __call__(self, arguments: tuple[Any, ...]) -> Any:
        words = self._words()
        numbers = [as_number(each) for as_number, each in zip(self._as_numbers, arguments, strict=True)]
        self._arguments.pack_into(words, 0, *numbers)
        if not self._entry(words):
            raise RuntimeError("A kernel raised the error that is printed above.")
        results = self._results.unpack_from(words)
        if self._is_tuple:
            return results
        return results[0] if results else None


@cache
def _load_numbas_functions() -> None:
    """numba makes them known to LLVM when it first compiles anything."""
    import numba

    numba.cfunc("void()")(lambda: None)
