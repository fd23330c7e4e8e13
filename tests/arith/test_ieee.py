"""A build that would break the proofs does not compile, or refuses to compute, or is put right."""

import platform
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT, unsanitized

pytestmark = unsanitized

X86 = platform.machine() == "x86_64"
GUARD = "arith/ieee.h"
COMMON = ["-std=c11", "-O2", "-fno-math-errno", f"-I{ROOT}/include", f"-I{ROOT}/src"]
KERNEL = [*ROOT.glob("src/arith/*.c"), *ROOT.glob("src/gauss/*.c")]
REORDERING = "-fassociative-math -fno-signed-zeros -fno-trapping-math"  # GCC ignores the first alone

# Prints the status and every bit of probabilities from the vector series, the wide one and the contour.
PROGRAM = r"""
#include <appulse/pc.h>
#include <stdio.h>
int main(void) {
    for (int i = 1; i <= 300; i++) {
        appulse_plane plane = {i / 100.0, (i % 17 + 1) / 23.0, i % 29 / 3.0, i % 7 / 3.0, 1};
        appulse_scaled pc;
        int status = appulse_pc_scaled(1, &plane, NULL, &pc, NULL);
        printf("%d %a %a %a\n", status, pc.mantissa.value, pc.mantissa.lo, pc.mantissa.hi);
    }
}
"""
CANARY = f'#include "{GUARD}"\nint main(void) {{ return !ap_default_rounding(); }}'
# Differences beside sums, as in a product of complex numbers: once in straight code, and once in a loop.
ALTERNATING = r"""
#include "arith/ieee.h"
void once(double *restrict out, const double *a, const double *b, const double *c) {
    out[0] = a[0] * b[0] - c[0];
    out[1] = a[1] * b[1] + c[1];
}
void often(double *restrict out, const double *a, const double *b, const double *c) {
    for (int i = 0; i < 1024; i += 2) {
        out[i] = a[i] * b[i] - c[i];
        out[i + 1] = a[i + 1] * b[i + 1] + c[i + 1];
    }
}
"""


def compile_with(compiler, flags, *words, source=None):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    command = [compiler, *COMMON, *flags.split(), *words, *(["-xc", "-", "-lm"] if source else [])]
    return subprocess.run(command, input=source, capture_output=True, text=True)


def run_built(compiler, flags, folder, source, *files):
    built = compile_with(compiler, flags, "-o", folder / "program", *files, source=source)
    assert built.returncode == 0, built.stderr
    return subprocess.run([folder / "program"], capture_output=True, text=True)


def fusing():
    """The flag that gives the compiler a fused multiply-add."""
    if X86 and " fma " not in Path("/proc/cpuinfo").read_text():
        pytest.skip("this processor has no fused multiply-add")
    return "-mfma" if X86 else ""


def need_x86():
    if not X86:
        pytest.skip("this case is for x86")


def assert_stopped(compiler, flags, file):
    built = compile_with(compiler, flags, "-fsyntax-only", ROOT / file)
    assert built.returncode != 0
    assert "proofs need IEEE 754" in built.stderr


@pytest.mark.parametrize("file", ["src/gauss/pc.c", "src/airy/plan.c"])
@pytest.mark.parametrize("compiler", ["gcc", "clang"])
@pytest.mark.parametrize(
    "flags",
    [
        "-ffast-math",
        "-Ofast",
        "-ffinite-math-only",
        "-ffast-math -fno-finite-math-only",
        "-funsafe-math-optimizations",
        "-freciprocal-math",
        REORDERING,
    ],
)
def test_unsafe_flags_do_not_compile(compiler, flags, file):
    if compiler == "clang" and flags not in ("-ffast-math", "-Ofast", "-ffinite-math-only"):
        need_x86()  # elsewhere ap_default_rounding refuses
    assert_stopped(compiler, flags, file)


@pytest.mark.parametrize(
    ("compiler", "flags"),
    [
        ("gcc", "-fsingle-precision-constant"),
        ("gcc", "-ffp-contract=fast"),
        ("gcc", "-mfpmath=387"),
        ("gcc", "-std=gnu11 -mfpmath=sse,387"),
        ("clang", "-mno-sse2"),
        ("clang", "-fassociative-math -fno-signed-zeros"),
        ("clang", "-fapprox-func"),
    ],
)
def test_flags_of_one_compiler_do_not_compile(compiler, flags):
    need_x86()
    assert_stopped(compiler, flags, "src/gauss/pc.c")


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
@pytest.mark.parametrize("flags", ["-O0", "-O3 -std=gnu17", "-Os -fno-trapping-math", "-frounding-math"])
def test_harmless_flags_are_accepted(compiler, flags, tmp_path):
    assert run_built(compiler, flags, tmp_path, CANARY).returncode == 0


@pytest.mark.parametrize(
    "flags",
    [
        "-fno-honor-nans",
        "-fno-honor-infinities",
        "-fno-honor-nans -frounding-math",
        "-fno-honor-nans -ftrapping-math",
    ],
)
def test_clang_refuses_to_run_without_special_values(flags, tmp_path):
    assert run_built("clang", flags, tmp_path, CANARY).returncode == 1


@pytest.mark.parametrize("level", ["-O0", "-O2"])
def test_clang_refuses_to_run_when_only_the_vector_paths_could_fuse(level, tmp_path):
    need_x86()
    fusing()
    assert run_built("clang", f"{level} -ffp-contract=fast", tmp_path, CANARY).returncode == 1


@pytest.mark.parametrize("flags", ["-O2 -ffp-contract=off", "-O3 -ffp-contract=off", "-O3 -std=gnu11"])
def test_the_vectoriser_of_gcc_does_not_fuse(flags):
    need_x86()
    built = compile_with("gcc", f"{flags} -mavx2 -mfma -S -o -", source=ALTERNATING)
    assert built.returncode == 0, built.stderr
    assert "vfm" not in built.stdout


def test_the_vectoriser_has_not_fused_in_the_vector_paths(appulse):
    """No source asks for these instructions, so only the vectoriser can have made them."""
    need_x86()
    if not shutil.which("objdump"):
        pytest.skip("objdump is not installed")
    code = subprocess.check_output(["objdump", "-d", appulse.build / "libappulse.a"], text=True)
    assert re.findall("vfmaddsub|vfmsubadd", code) == []


@pytest.fixture(scope="module")
def right_bits(tmp_path_factory):
    flags = "-O0 -ffp-contract=off -DAP_BASELINE_ONLY"
    printed = run_built("gcc", flags, tmp_path_factory.mktemp("plain"), PROGRAM, *KERNEL).stdout
    assert [line.split()[0] for line in printed.splitlines()] == ["0"] * 300
    return printed


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_default_contraction_is_turned_off(compiler, right_bits, tmp_path):
    flags = f"-std=gnu11 {fusing()} -DAP_BASELINE_ONLY"
    assert run_built(compiler, flags, tmp_path, PROGRAM, *KERNEL).stdout == right_bits


def test_the_kernel_refuses_when_clang_insists_on_fusing(tmp_path):
    flags = f"-O1 -ffp-contract=fast {fusing()} -DAP_BASELINE_ONLY"
    printed = run_built("clang", flags, tmp_path, PROGRAM, *KERNEL).stdout
    assert set(printed.splitlines()) == {"3 nan 0x0p+0 0x1p+0"}  # APPULSE_UNSUPPORTED


def test_the_kernel_refuses_in_a_program_linked_with_fast_math(appulse, tmp_path):
    """Such a program flushes subnormals from its start."""
    library = ["-Wl,-u,appulse_pc_scaled", appulse.build / "libappulse.a"]
    printed = run_built("gcc", "-ffast-math", tmp_path, PROGRAM, *library).stdout
    assert set(printed.splitlines()) == {"3 nan 0x0p+0 0x1p+0"}


def first_of(path, seen):
    """GUARD, or the file of a function on doubles, whichever the compiler meets first. None for neither."""
    seen.add(path)
    text = path.read_text()
    for match in re.finditer(r'^#include "([^"]+)"|^\w[^;{}#=]*\) \{', text, re.M):
        if match[1] == GUARD:
            return GUARD
        if not match[1] and re.search("double|vec3", text):
            return str(path.relative_to(ROOT))
        header = ROOT / "src" / (match[1] or "")
        if header.is_file() and header not in seen and (found := first_of(header, seen)):
            return found
    return None


def test_the_guard_comes_before_any_arithmetic():
    folders = ["arith", "gauss", "meet", "moid", "collide", "screen"]
    files = [path for folder in folders for path in (ROOT / "src" / folder).rglob("*.c")]
    files += [ROOT / "src/formats/text/number.c", ROOT / "src/formats/text/decimal.c"]
    files += ROOT.glob("src/risk/plane/*.c")
    firsts = {str(path.relative_to(ROOT)): first_of(path, set()) for path in files}
    assert firsts["src/gauss/series.c"] == GUARD
    assert {file: first for file, first in firsts.items() if first not in (GUARD, None)} == {}


def test_every_parallel_region_sets_the_mode():
    for path in ROOT.glob("src/**/*.c"):
        text = path.read_text()
        regions = text.count("#pragma omp parallel")
        assert path.name == "mode.c" or regions == text.count("ap_mode_enter(") == text.count(
            "ap_mode_leave("
        )
