"""What holds of the installed wheel alone. scripts/check-python runs these beside the other tests."""

import re
import signal
import subprocess
from importlib.metadata import distribution
from pathlib import Path

import pytest

WHEEL = distribution("appulse")
FILES = [str(file) for file in WHEEL.files]
SITE = Path(WHEEL.locate_file("")).resolve()
BUNDLED = {"libcjson", "liberfa", "libexpat", "libgmp", "libgomp", "libmpfr", "libnettle", "libz"}
C_LIBRARY = {"libc", "libm", "libdl", "libpthread", "librt"}


def stem(path):
    return re.split(r"[-.]", Path(path).name)[0]


def test_it_holds_no_strays_and_one_program():
    ours = (
        r"appulse/(\w+\.pyi?|py\.typed|_core\.abi3\.so)|appulse\.libs/lib[^/]+|appulse\.scripts/appulse"
        r"|[./]+bin/appulse|[^/]+\.dist-info/.*"
    )
    assert [name for name in FILES if not re.fullmatch(ours, name)] == []
    assert {"appulse/py.typed", "appulse/_core.pyi"} <= set(FILES)
    programs = [name for name in FILES if name.endswith("/appulse")]
    assert sorted((SITE / name).read_bytes()[:2] for name in programs) == [b"#!", b"\x7fE"]


@pytest.mark.parametrize("binary", ["appulse/_core.abi3.so", "appulse.scripts/appulse"])
def test_it_needs_nothing_of_the_system_but_the_c_library(binary):
    listing = subprocess.run(["ldd", SITE / binary], capture_output=True, text=True, check=True).stdout
    assert "not found" not in listing
    paths = [Path(path).resolve() for path in re.findall(r"=> (/\S+)", listing)]
    assert {stem(path) for path in paths if path.parent == SITE / "appulse.libs"} == BUNDLED
    assert {stem(path) for path in paths if path.parent != SITE / "appulse.libs"} <= C_LIBRARY


def test_each_library_has_its_licence():
    declared = WHEEL.metadata.get_all("License-File")
    texts = {name: WHEEL.read_text(f"licenses/{name}") for name in declared}
    assert {stem(name) for name in FILES if name.startswith("appulse.libs/")} == BUNDLED
    for library in BUNDLED:
        assert "Copyright" in texts[f"bundled/{library}/copyright"]
        assert re.search(rf"(?m)^{library}-.*\n.*\n.*\n +source: +\S+=\S+$", texts["bundled/NOTICE"])
    for library in "libgmp", "libmpfr", "libnettle":
        assert "GNU LESSER GENERAL PUBLIC LICENSE" in texts[f"bundled/{library}/LGPL-3"]
    for library in "libgmp", "libmpfr", "libgomp":
        assert "GNU GENERAL PUBLIC LICENSE" in texts[f"bundled/{library}/GPL-3"]
    assert "GCC RUNTIME LIBRARY EXCEPTION" in texts["bundled/libgomp/copyright"]
    assert "LGPL-3.0-or-later" in WHEEL.metadata["License-Expression"]


def test_the_program_ends_quietly_when_its_reader_has_gone(appulse):
    command = [appulse.path, "airy", *map(str, range(100)), "--digits=2000", "--format=csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as program:
        program.stdout.close()
        assert (program.stderr.read(), program.wait()) == (b"", -signal.SIGPIPE)
