import gc
import importlib
import os
import re
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pytest

import fem
from fem.errors import CannotCompile
from fem.kernel import WATCHERS

FILES = {
    "sample": """
import numpy as np
from fem.kernel import kernel
from sample_constants import FACTOR
from sample_helpers import scaled

@kernel
def double(x: float):
    return scaled(x, FACTOR)

@kernel
def first(x: np.ndarray):
    return x[0]

@kernel
def facts(x: np.ndarray, row: int, negated: bool):
    return x.shape[0], x.size, -x[row, 1] if negated else x[row, 1], x[row, 0] > 0

@kernel
def pick(place: int):
    return (1.5, 2.5)[place]
""",
    "sample_constants": "FACTOR = 2\n",
    "sample_helpers": """
from fem.kernel import helper
from sample_operations import product

@helper
def scaled(x, factor):
    return product(x, factor)
""",
    "sample_operations": """
from numba import float64
from numba.extending import intrinsic

@intrinsic
def product(typing, a, b):
    return float64(float64, float64), lambda context, builder, signature, values: builder.fmul(*values)
""",
}


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Gives the sample module as a new process would find it."""
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)
    for name, source in FILES.items():
        (tmp_path / f"{name}.py").write_text(source)

    def forget():
        for name in FILES:
            sys.modules.pop(name, None)

    def load():
        forget()
        return importlib.import_module("sample")

    yield load
    forget()


def compiles(call):
    seen = []
    WATCHERS.append(lambda: nullcontext(seen.append(True)))
    try:
        call()
    finally:
        WATCHERS.pop()
    return bool(seen)


def test_kernel_is_compiled_once(fresh):
    assert compiles(lambda: fresh().double(1))
    assert not compiles(lambda: fresh().double(1))
    assert gc.isenabled()


@pytest.mark.parametrize(
    ("module", "old", "new", "expected"),
    [
        ("sample_constants", "2", "3", 15),
        ("sample_helpers", "product(x,", "product(-x,", -10),
        ("sample_operations", "fmul", "fadd", 7),
    ],
)
def test_change_in_another_file_is_compiled_afresh(fresh, tmp_path, module, old, new, expected):
    assert fresh().double(5) == 10
    (tmp_path / f"{module}.py").write_text(FILES[module].replace(old, new))
    assert fresh().double(5) == expected
    assert len(list(tmp_path.rglob("*.kernel"))) == 1


def test_old_code_is_not_saved_as_that_of_an_upgrade(fresh, tmp_path):
    running = fresh()
    (tmp_path / "sample_operations.py").write_text(FILES["sample_operations"].replace("fmul", "fadd"))
    assert running.double(5) == 10
    assert fresh().double(5) == 7


def zeroed_inside(content):
    return content[:-600] + bytes(100) + content[-500:]


@pytest.mark.parametrize("damage", [lambda content: b"", lambda content: content[:-9], zeroed_inside])
def test_damaged_cache_is_compiled_again_and_mended(fresh, tmp_path, damage):
    fresh().double(1)
    (file,) = tmp_path.rglob("*.kernel")
    file.write_bytes(damage(file.read_bytes()))
    double = fresh().double
    assert compiles(lambda: double(1))
    assert double(2) == 4
    assert not compiles(lambda: fresh().double(3))


def test_cache_that_cannot_be_written_gives_way_to_the_users(fresh, tmp_path):
    fresh().double(1)
    (file,) = tmp_path.rglob("*.kernel")
    file.unlink()
    file.mkdir()
    assert fresh().double(2) == 4
    assert not compiles(lambda: fresh().double(3))


@pytest.mark.skipif(sys.platform != "linux", reason="the user's cache folder is set otherwise")
def test_kernel_runs_with_no_folder_to_write_in(fresh, tmp_path, monkeypatch):
    (tmp_path / "__pycache__").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "__pycache__"))
    assert fresh().double(2) == 4
    assert not list(tmp_path.rglob("*.kernel"))


def test_each_type_of_argument_gets_its_own_code(fresh):
    for sample in (fresh(), fresh()):
        assert [sample.double(1), sample.double(0.75)] == [2, 1.5]
        for array in (np.array([3]), np.array([0.5]), np.array([3])):
            assert sample.first(array) == array[0]


def test_arrays_of_any_layout_are_read_in_place(fresh):
    facts, table = fresh().facts, np.arange(-3.0, 9).reshape(3, 4)
    for x in (table, table.T, table[::-1, ::2], np.broadcast_to(table[2], (5, 4)), table.astype(np.int32)):
        assert facts(x, np.int32(2), True) == (len(x), x.size, -x[2, 1], x[2, 0] > 0)


def test_what_is_no_plain_array_is_refused(fresh):
    with pytest.raises(TypeError):
        fresh().first(np.array([1.0], dtype=np.dtype(float).newbyteorder()))


def test_kernel_that_can_raise_does_so_in_a_later_process_too(fresh, tmp_path):
    assert fresh().pick(1) == 2.5
    script = "import sample; print(sample.pick(0)); sample.pick(2)"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(Path(fem.__file__).parents[1])])}
    run = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (1, "1.5\n")
    assert "IndexError" in run.stderr and "A kernel raised" in run.stderr


def test_solver_that_is_compiled_runs_without_numba():
    case = "fs.Case(soil=fs.Soil(phi=20, c=5, gamma=18, psi=10), footing=fs.Footing(width=1))"
    script = f"import footslope as fs; fs.solve({case}, quality='draft')"
    exec(script)  # which fills the cache
    run = subprocess.run([sys.executable, "-c", f"{script}; import sys; sys.exit('numba' in sys.modules)"])
    assert run.returncode == 0


def test_compiler_that_is_switched_off_is_named(fresh, monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    with pytest.raises(CannotCompile, match="Unset NUMBA_DISABLE_JIT"):
        fresh().double(1)


def test_engines_import_only_what_numba_makes_public():
    sources = "".join(path.read_text(encoding="utf-8") for path in Path(fem.__file__).parent.rglob("*.py"))
    assert set(re.findall(r"(?:from|import) (numba\S*)", sources)) == {"numba", "numba.extending"}
