"""The installed copy, as a user's build finds it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, unsanitized

HERE = Path(__file__).parent
CC = os.environ.get("CC", "cc")
PC = "Pc = 0.0097415115582777"

pytestmark = unsanitized


def run(*words, **options):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", BUILD, "--prefix", folder)
    return folder


@pytest.fixture(scope="module")
def lib(prefix):
    return next(prefix.rglob("libappulse.so")).parent


def test_the_program_runs_on_its_own_example(prefix):
    assert "0.003150569" in run(
        prefix / "bin/appulse", "pc", prefix / "share/doc/appulse/examples/conjunction.cdm"
    )


@pytest.mark.parametrize("static", [False, True])
@pytest.mark.parametrize(
    ("package", "example", "shown"),
    [
        ("appulse", "pc.c", PC),
        ("appulse-io", "verdicts.c", "proved      above"),
        ("appulse-airy", "airy.c", "Ai"),
    ],
)
def test_c_through_pkg_config(lib, tmp_path, static, package, example, shown):
    environment = os.environ | {"PKG_CONFIG_PATH": str(lib / "pkgconfig")}
    flags = run("pkg-config", "--cflags", "--libs", *["--static"] * static, package, env=environment).split()
    if static:
        flags = [f"-l:lib{flag[2:]}.a" if flag.startswith("-lappulse") else flag for flag in flags]
    run(CC, "-std=c11", "-Wall", "-Werror", ROOT / "examples" / example, "-o", tmp_path / "a.out", *flags)
    assert (f"[lib{package}.so.0]" in run("readelf", "-d", tmp_path / "a.out")) != static
    (tmp_path / "messages").mkdir()
    shutil.copy(ROOT / "examples/conjunction.cdm", tmp_path / "messages")
    assert shown in run(
        tmp_path / "a.out", tmp_path / "messages", env=os.environ | {"LD_LIBRARY_PATH": str(lib)}
    )


def test_cpp_through_cmake(prefix, tmp_path):
    run("cmake", "-S", HERE / "user", "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path)
    for program in ("shared", "static"):
        assert run(tmp_path / program) == "0.00974151 0.355028\n"
        assert run(tmp_path / f"io_{program}") == "0.00974151 0.00974151\n"


def test_each_header_stands_alone_and_is_in_the_umbrella(prefix):
    umbrella = "".join((prefix / "include/appulse" / name).read_text() for name in ("appulse.h", "io.h"))
    for header in (prefix / "include/appulse").iterdir():
        run(
            CC,
            "-std=c11",
            "-Wall",
            "-Wpedantic",
            "-Werror",
            "-fsyntax-only",
            f"-I{prefix}/include",
            "-xc",
            header,
        )
        assert header.name in ("io.h", "airy.h") or f"#include <appulse/{header.name}>" in umbrella


def test_the_exported_symbols_are_fixed(lib):
    """A name may be added to symbols.txt, and never removed."""
    libraries = [lib / "libappulse.so", lib / "libappulse-io.so", lib / "libappulse-airy.so"]
    exported = re.findall(r"(?m)^\w+ \w (\S+)$", run("nm", "-D", "--defined-only", *libraries))
    assert sorted(exported) == (HERE / "symbols.txt").read_text().split()


def test_each_library_needs_only_its_own_dependencies(lib):
    def needed(name):
        return set(re.findall(r"NEEDED.*\[lib(\w+)\.so", run("readelf", "-d", lib / name))) - {"c", "m"}

    assert needed("libappulse.so") <= {"erfa", "gomp", "omp"}
    assert needed("libappulse-io.so") <= {"erfa", "gomp", "omp", "expat", "cjson", "z", "nettle"}


@pytest.mark.parametrize("name", ["libappulse.so", "libappulse-io.so"])
def test_a_library_with_threads_is_never_unloaded(lib, name):
    script = f"import ctypes, _ctypes; _ctypes.dlclose(ctypes.CDLL('{lib / name}')._handle)"
    assert name in run(sys.executable, "-c", f"{script}; print(open('/proc/self/maps').read())")


def test_the_static_libraries_keep_to_their_prefixes(lib):
    names = re.findall(r"(?m)^\w+ [A-Z] (\w+)$", run("nm", "-g", "--defined-only", *lib.glob("*.a")))
    assert names
    assert [name for name in names if not name.startswith(("appulse_", "ap_"))] == []


def test_the_manual_page_has_every_command(prefix):
    page = (prefix / "share/man/man1/appulse.1").read_text()
    assert re.findall(r"(?m)^\.SS (\w+)", page) == sorted(file.stem for file in ROOT.glob("cli/commands/*.c"))
    assert r"\-\-threshold" in page


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("m", "meet moid"),
        ("pc --thresh", "--threshold"),
        ("pc --region ''", "disc square"),
        ("pc --hbr ''", ""),
    ],
)
def test_completion(prefix, typed, offered):
    script = f"""source {prefix}/share/bash-completion/completions/appulse
        COMP_WORDS=({prefix}/bin/appulse {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        _appulse; echo "${{COMPREPLY[@]}}" """
    assert run("bash", "-c", script) == offered + "\n"


@pytest.mark.skipif(not Path("/etc/debian_version").exists(), reason="needs dpkg")
def test_the_debian_package(tmp_path):
    run("cpack", "-B", tmp_path, cwd=BUILD)
    (package,) = tmp_path.glob("appulse_*.deb")
    assert "liberfa" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    assert run(tmp_path / "root/usr/bin/appulse", "--version").startswith("appulse ")
