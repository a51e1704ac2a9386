"""Generated code is run, and compared with SymPy's own evaluation of each result."""

import re
import shutil
import subprocess

import numpy as np
import pytest

from checking import REPOSITORY, slipstick
from slipstick import load_derivation
from slipstick.derive.emit import emit

MODELS = [
    "tube",
    "cantilever",
    "edge_corrugation",
    "bolt_friction",
    "corrugation_volume",
    "displaced_volume",
    "elastica",
]


def cases(model, source):
    """Each result that the language can express: its name in the source, its arguments and its value."""
    names = re.findall(r"^(?:def|double|elemental double precision function) (\w+)\(", source, re.MULTILINE)
    assert names
    for name in names:
        arguments = {key: 0.9 - 0.07 * index for index, key in enumerate(model.results[name.rstrip("_")])}
        expression = model.expression(name.rstrip("_"))
        value = expression.subs({symbol: arguments[symbol.name] for symbol in expression.free_symbols}).evalf()
        if value.is_real:
            yield name, list(arguments.values()), float(value)


def run_compiled(compiler, path, source):
    if not shutil.which(compiler[0]):
        pytest.skip(f"needs {compiler[0]}")
    path.write_text(source)
    subprocess.run([*compiler, path, "-o", path.with_suffix(""), "-lm"], check=True, cwd=path.parent)
    return [float(word) for word in subprocess.check_output([path.with_suffix("")]).split()]


@pytest.mark.parametrize("name", MODELS)
def test_numpy(name):
    model, functions = load_derivation(name), {}
    source = emit(model, "numpy")
    exec(source, functions)
    for function, arguments, value in cases(model, source):
        assert functions[function](*map(np.atleast_1d, arguments)) == pytest.approx(value, rel=1e-11)


@pytest.mark.parametrize("name", MODELS)
def test_c(name, tmp_path):
    model = load_derivation(name)
    source = emit(model, "c")
    found = list(cases(model, source))
    calls = "".join(f'printf("%.17g\\n", {f}({", ".join(map(repr, args))}));' for f, args, _ in found)
    program = f"{source}\n#include <stdio.h>\nint main(void) {{ {calls} }}\n"
    assert run_compiled(["cc", "-std=c99", "-Wall", "-Werror"], tmp_path / "a.c", program) == pytest.approx(
        [value for *_, value in found], rel=1e-11
    )


@pytest.mark.parametrize("name", MODELS)
def test_fortran(name, tmp_path):
    model = load_derivation(name)
    source = emit(model, "fortran")
    found = list(cases(model, source))
    calls = "".join(f"print *, {f}({', '.join(f'{x!r}d0' for x in args)})\n" for f, args, _ in found)
    program = f"module model\ncontains\n{source}end module\nprogram main\nuse model\n{calls}end program\n"
    assert run_compiled(["gfortran", "-ffree-line-length-none"], tmp_path / "a.f90", program) == pytest.approx(
        [value for *_, value in found], rel=1e-11
    )


@pytest.mark.parametrize("path", sorted((REPOSITORY / "derivations").glob("[!_]*.py")), ids=lambda path: path.stem)
def test_every_result_is_written_or_said_to_be_left_out(path):
    model = load_derivation(path.stem)
    for language in ("numpy", "c", "fortran", "latex"):
        source = emit(model, language)
        assert all(re.search(rf"^(#|//|!|%) {name} ", source, re.MULTILINE) for name in model.results)


def test_the_command():
    assert "tube  " in slipstick("derive").stdout
    steps = slipstick("derive", "edge_corrugation").stdout
    assert "1. Premise" in steps
    assert "stroke = pi*P*r^3/(2*E*J)" in steps
    assert r"\frac{\pi P r^{3}}{2 E J}" in slipstick("derive", "edge_corrugation", "--emit", "latex").stdout
    assert "did you mean `tube`?" in slipstick("derive", "tub").stderr
