"""Puts into a plain wheel the libraries that it needs, and their licences. scripts/build-wheel runs this.

usage: repair_wheel.py WHEEL FOLDER
"""

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

# The terms under which each library is passed on, in SPDX's words. One that is not here stops the build.
TERMS = {
    "libcjson": "MIT",
    "liberfa": "BSD-3-Clause",
    "libexpat": "MIT",
    "libgmp": "LGPL-3.0-or-later",
    "libgomp": "GPL-3.0-or-later WITH GCC-exception-3.1",
    "libmpfr": "LGPL-3.0-or-later",
    "libnettle": "LGPL-3.0-or-later",
    "libz": "Zlib",
}
# A package's copyright file only points to these texts. The LGPL is a set of additions to the GPL.
FULL_TEXTS = {
    "LGPL-3.0-or-later": ["LGPL-3", "GPL-3"],
    "GPL-3.0-or-later WITH GCC-exception-3.1": ["GPL-3"],
}
# Words that show a copyright file to hold the terms themselves.
TELLTALES = {
    "MIT": "permission is hereby granted, free of charge",
    "BSD-3-Clause": "redistribution and use in source and binary forms",
    "LGPL-3.0-or-later": "gnu lesser general public license",
    "GPL-3.0-or-later WITH GCC-exception-3.1": "gcc runtime library exception version 3.1",
    "Zlib": "permission is granted to anyone to use this software for any purpose",
}
DOCS, COMMON_LICENCES = Path("/usr/share/doc"), Path("/usr/share/common-licenses")

NOTICE = """\
This wheel carries the shared libraries below, in appulse.libs/. Each is the binary of the
package that is named, with only its own name and its search path changed. The folder of the
same name beside this file holds its copyright notices and licences.

The libraries are linked dynamically, so you may replace any of them with a compatible build of
your own, under the same file name. The complete source of each is the source package that is
named, of {system}: `apt-get source NAME=VERSION` fetches it, and
https://snapshot.debian.org keeps Debian's older versions.

"""

# A program on the PATH cannot know where the package's libraries lie, so auditwheel moves it beside them, and
# leaves a script in its place. Its own script does not find a package installed with --user or --target, and
# passes on Python's disregard of SIGPIPE, which would make `appulse ... | head` end with an error.
LAUNCHER = """\
#!python
import os
import signal
import sys

for folder in sys.path:
    program = os.path.join(folder, "appulse.scripts", "appulse")
    if os.path.isfile(program):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        os.environ["LD_ORIGIN_PATH"] = os.path.dirname(program)  # for the loader, where there is no /proc
        os.execv(program, sys.argv)
sys.exit(f"appulse: the package is not installed for {sys.executable}")
"""


def output(*words: object, **environment: str) -> str:
    command = [str(word) for word in words]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"repair_wheel: {' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def unpack(wheel: Path, folder: Path) -> Path:
    output(sys.executable, "-m", "wheel", "unpack", "--dest", folder, wheel)
    return next(folder.iterdir())


def pack(tree: Path, folder: Path) -> Path:
    folder.mkdir()
    output(sys.executable, "-m", "wheel", "pack", "--dest-dir", folder, tree)
    return next(folder.iterdir())


def stem(library: Path) -> str:
    """libgmp, for libgmp.so.10 and for libgmp-1a2b3c4d.so.10.4.1."""
    return re.split(r"[-.]", library.name)[0]


def libraries_of(binaries: list[Path]) -> dict[str, Path]:
    paths = [Path(path) for binary in binaries for path in re.findall(r"=> (/\S+)", output("ldd", binary))]
    return {stem(path): path for path in paths}


def rename(binaries: list[Path], library: Path, folder: Path) -> None:
    """The manylinux rules count on Expat and zlib, so auditwheel bundles them only by other names."""
    folder.mkdir(exist_ok=True)
    copy = Path(shutil.copy(library, folder / library.name.replace(".", "-appulse.", 1)))
    output("patchelf", "--set-soname", copy.name, copy)
    for binary in binaries:
        output("patchelf", "--replace-needed", library.name, copy.name, binary)


def package_of(library: Path) -> str:
    if not shutil.which("dpkg-query"):
        sys.exit("repair_wheel: the licences come from Debian's packages, so build on Debian or Ubuntu")
    for line in output("dpkg-query", "--search", f"*/{library.resolve().name}").splitlines():
        package, _, path = line.partition(": ")
        if os.path.exists(path) and library.samefile(path):
            return package
    sys.exit(f"repair_wheel: {library} belongs to no package, so its licence is not known")


def licence_files(name: str, package: str) -> list[Path]:
    if name not in TERMS:
        sys.exit(f"repair_wheel: the licence of {name} is not known; add it to TERMS")
    notices = DOCS / package.partition(":")[0] / "copyright"
    files = [notices, *(COMMON_LICENCES / text for text in FULL_TEXTS.get(TERMS[name], []))]
    if missing := [str(file) for file in files if not file.is_file()]:
        sys.exit(f"repair_wheel: the licence of {name} is missing: {', '.join(missing)}")
    if TELLTALES[TERMS[name]] not in " ".join(notices.read_text(errors="replace").lower().split()):
        sys.exit(f"repair_wheel: {notices} does not hold the licence of {name}, {TERMS[name]}")
    return files


def add_licences(tree: Path, origins: dict[str, Path]) -> None:
    licences = next(tree.glob("*.dist-info")) / "licenses"
    bundled = sorted((tree / "appulse.libs").iterdir())
    notice = NOTICE.format(system=platform.freedesktop_os_release()["PRETTY_NAME"])
    for library in bundled:
        name = stem(library)
        package = package_of(origins[name])
        files = licence_files(name, package)
        (licences / "bundled" / name).mkdir(parents=True)
        for file in files:
            shutil.copyfile(file, licences / "bundled" / name / file.name)
        source = output("dpkg-query", "--show", "--showformat=${source:Package}=${source:Version}", package)
        notice += (
            f"{library.name}\n    licence: {TERMS[name]}\n    package: {package}\n    source:  {source}\n"
        )
    (licences / "bundled" / "NOTICE").write_text(notice)
    added = sorted(file.relative_to(licences) for file in licences.glob("bundled/**/*") if file.is_file())
    declare(licences.with_name("METADATA"), {TERMS[stem(library)] for library in bundled}, added)


def declare(metadata: Path, terms: set[str], files: list[Path]) -> None:
    def widened(own: re.Match[str]) -> str:
        expression = " AND ".join([own[1], *sorted(terms - {own[1]})])
        return "\n".join([f"License-Expression: {expression}", *(f"License-File: {file}" for file in files)])

    text, found = re.subn(r"(?m)^License-Expression: (.*)$", widened, metadata.read_text("utf-8"), count=1)
    if not found:
        sys.exit("repair_wheel: the wheel states no licence of its own")
    metadata.write_text(text, "utf-8")


def main(wheel: Path, folder: Path, work: Path) -> None:
    plain = unpack(wheel, work / "plain")
    binaries = [*plain.glob("appulse/*.so"), *plain.glob("*.data/scripts/appulse")]
    origins = libraries_of(binaries)
    for name in "libexpat", "libz":
        rename(binaries, origins[name], work / "libraries")
    search = os.pathsep.join(filter(None, [str(work / "libraries"), os.environ.get("LD_LIBRARY_PATH")]))
    repair = ["auditwheel", "repair", "--wheel-dir", work / "repaired", pack(plain, work / "renamed")]
    output(sys.executable, "-m", *repair, LD_LIBRARY_PATH=search)

    tree = unpack(next((work / "repaired").iterdir()), work / "tree")
    add_licences(tree, origins)
    next(tree.glob("*.data/scripts/appulse")).write_text(LAUNCHER)
    finished = pack(tree, work / "finished")
    folder.mkdir(parents=True, exist_ok=True)
    print(shutil.move(finished, folder / finished.name))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path(sys.argv[2]), Path(scratch))
