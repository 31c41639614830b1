"""From a kernel to its machine code, through the public interfaces of numba and llvmlite alone."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import binding as llvm
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, register_jitable

from fem.linalg import simd_instructions
from fem.machine_code import MOST_RESULTS, ArrayType, MachineCode, Parameter, target_machine

_OPTIONS: dict[str, Any] = {
    "fastmath": {"contract", "arcp"},  # NaN and infinity stay meaningful
    "error_model": "numpy",
    # Kernels allocate nothing, so they need not count references to arrays. See `register_jitable` for this option.
    "_nrt": False,
}
_SCALAR_TYPES: dict[Parameter, Any] = {float: types.float64, int: types.int64, bool: types.boolean}
_WORD = ir.IntType(64)
# The words of an array's object, after those that every object has, in numpy's C interface (PyArrayObject_fields).
_DATA, _SHAPE, _STRIDES = (object.__basicsize__ // 8 + place for place in (0, 2, 3))
_intrinsic: Any = intrinsic  # whose own annotations mislead a type checker

simd_instructions.register()


def register_helper(function: Callable[..., Any]) -> None:
    register_jitable(forceinline=True, **_OPTIONS)(function)


def compile_kernel(function: Callable[..., Any], parameters: tuple[Parameter, ...]) -> MachineCode:
    """With the entry that `machine_code` describes."""
    register_helper(function)
    result_types: list[Any] = []
    read, write = _reader(parameters), _writer(result_types)

    def entry(words: Any) -> int:
        write(words, function(*read(words)))
        return 1

    translated = numba.cfunc(types.int32(types.CPointer(types.int64)), **_OPTIONS)(entry)
    module = llvm.parse_assembly(translated.inspect_llvm())
    machine = target_machine()
    _prune(module, translated.native_name, machine)
    declared = [each.name for each in module.functions if each.is_declaration]
    return MachineCode(
        entry=translated.native_name,
        needs=[name for name in declared if not name.startswith("llvm.")],
        results="".join(map(_struct_format, _members(result_types[-1]))),
        is_tuple=isinstance(result_types[-1], types.BaseTuple),
        object_file=machine.emit_object(module),
    )


def _prune(module: Any, entry: str, machine: Any) -> None:
    """All but the entry is private, so that whatever it does not need is dropped."""
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name != entry:
            value.linkage = "internal"
    passes = llvm.create_new_module_pass_manager()
    passes.add_global_dead_code_eliminate_pass()
    passes.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()))


def _numba_type(parameter: Parameter) -> Any:
    if not isinstance(parameter, ArrayType):
        return _SCALAR_TYPES[parameter]
    element = numba.from_dtype(np.dtype(parameter.dtype))
    layout: Any = "C" if parameter.contiguous else "A"
    return types.Array(element, parameter.dimensions, layout, readonly=not parameter.writeable)


def _word_type(scalar: Any) -> Any:
    """The type of eight bytes that holds a scalar."""
    return types.float64 if isinstance(scalar, types.Float) else types.int64


def _struct_format(scalar: Any) -> str:
    if isinstance(scalar, types.Boolean):
        return "?7x"
    return "d" if isinstance(scalar, types.Float) else "q"


def _members(result: Any) -> list[Any]:
    members: Any = result  # numba's annotations do not say that a tuple's type lists its members
    if isinstance(result, types.BaseTuple):
        return list(members)
    return [] if result == types.none else [result]


def _word(builder: Any, words: Any, place: int) -> Any:
    return builder.load(builder.gep(words, [_WORD(place)]))


def _reader(parameters: tuple[Parameter, ...]) -> Any:
    """An operation that makes the tuple of arguments from the words."""
    kinds = types.Tuple([_numba_type(each) for each in parameters])

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = []
        for place, kind in enumerate(kinds):
            word = _word(builder, arguments[0], place)
            if isinstance(kind, types.Array):
                values.append(_array_at(context, builder, kind, word))
            else:
                number = builder.bitcast(word, context.get_value_type(_word_type(kind)))
                values.append(context.cast(builder, number, _word_type(kind), kind))
        return context.make_tuple(builder, kinds, values)

    return _intrinsic(lambda typing, words: (kinds(words), build))


def _array_at(context: Any, builder: Any, kind: Any, address: Any) -> Any:
    def words_at(address: Any) -> Any:
        return builder.inttoptr(address, _WORD.as_pointer())

    fields = words_at(address)
    shape, strides = (
        [_word(builder, words_at(_word(builder, fields, field)), axis) for axis in range(kind.ndim)]
        for field in (_SHAPE, _STRIDES)
    )
    size = _WORD(1)
    for length in shape:
        size = builder.mul(size, length)
    for_each_axis = types.UniTuple(types.intp, kind.ndim)
    array = context.make_array(kind)(context, builder)
    array.data = builder.inttoptr(_word(builder, fields, _DATA), array.data.type)
    array.shape = context.make_tuple(builder, for_each_axis, shape)
    array.strides = context.make_tuple(builder, for_each_axis, strides)
    array.nitems, array.itemsize = size, _WORD(np.dtype(str(kind.dtype)).itemsize)
    return array._getvalue()  # which is how numba's guide to extensions gets a structure's value


def _writer(result_types: list[Any]) -> Any:
    """An operation that puts the results in the words. It adds their type to the list."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        (words, result), kind = arguments, signature.args[1]
        result_types.append(kind)
        if len(_members(kind)) > MOST_RESULTS:
            raise TypeError(f"A kernel returns at most {MOST_RESULTS} numbers.")
        for place, member in enumerate(_members(kind)):
            value = builder.extract_value(result, place) if isinstance(kind, types.BaseTuple) else result
            number = context.cast(builder, value, member, _word_type(member))
            builder.store(builder.bitcast(number, _WORD), builder.gep(words, [_WORD(place)]))

    return _intrinsic(lambda typing, words, result: (types.void(words, result), build))
