"""No output takes the place of an input, of other data, or of a log."""

import gzip
import os
import shutil
import subprocess

import pytest
from conftest import ROOT
from support.messages import as_csv, as_json, changed, flat

COLLIDE = "collide disc.csv --span 20000yr"
SCREEN = "screen catalog.3le --span 1h"


@pytest.fixture
def folder(tmp_path):
    for path in [*(ROOT / "examples").glob("*.*"), *(ROOT / "tests/fuzz/seeds").iterdir()]:
        shutil.copy(path, tmp_path)
    (tmp_path / "inbox/deep").mkdir(parents=True)
    shutil.copy(tmp_path / "conjunction.cdm", tmp_path / "inbox/deep/message")
    (tmp_path / "inbox/broken.cdm").write_text("cut off")
    (tmp_path / "link").symlink_to("conjunction.cdm")
    (tmp_path / "here").symlink_to(".")
    os.link(tmp_path / "inbox/deep/message", tmp_path / "hard")
    (tmp_path / "fleet").write_text("90001\n")
    (tmp_path / "m.json").write_text(as_json(flat()))
    (tmp_path / "m.csv").write_text(as_csv(flat()))
    (tmp_path / "m.gz").write_bytes(gzip.compress((tmp_path / "conjunction.cdm").read_bytes()))
    (tmp_path / "refused.cdm").write_text(changed(CN_N=None))
    (tmp_path / "log").write_text("earlier\n")
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def shell(appulse, folder, line):
    command = ["bash", "-c", f'"$0" {line}', appulse.path]
    return subprocess.run(command, cwd=folder, input="", capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize(
    "line",
    [
        "pc conjunction.cdm -o conjunction.cdm",
        "pc conjunction.cdm -o here/inbox/../conjunction.cdm",
        "pc conjunction.cdm -o link",
        "pc link --report conjunction.cdm",
        "pc hard -o inbox/deep/message",
        "pc inbox -o hard",
        "pc inbox -o inbox/broken.cdm",
        "pc . -o conjunction.xml",
        "pc planes.csv -o planes.csv",
        "pc - -o planes.csv <planes.csv",
        "pc /dev/stdin -o planes.csv <planes.csv",
        "pc planes.csv >>planes.csv",
        "pc planes.csv -o /dev/fd/3 3>>planes.csv",
        "meet timetables.csv -o timetables.csv",
        "moid orbit-pairs.csv -o orbit-pairs.csv",
        "airy - -o fleet <fleet",
        f"{SCREEN} -o catalog.3le",
        f"{SCREEN} --primary fleet -o fleet",
        f"{COLLIDE} -o disc.csv",
        f"{COLLIDE} --overlaps disc.csv",
        f"{COLLIDE} --merge --final out --report disc.csv",
    ],
)
def test_an_input_is_never_an_output(appulse, folder, line):
    before, done = contents(folder), shell(appulse, folder, line)
    assert done.returncode == 2 and "is read" in done.stderr and not done.stdout
    assert contents(folder) == before


SOURCES = [
    "conjunction.cdm",
    "conjunction.xml",
    "m.json",
    "m.csv",
    "catalog.3le",
    "omm.csv",
    "omm.json",
    "omm.kvn",
    "omm.xml",
]
SOURCES += [
    "refused.cdm",
    "planes.csv",
    "disc.csv",
    "orbit-pairs.csv",
    "timetables.csv",
    "jpl.csv",
    "mpc.txt",
]


@pytest.mark.parametrize(
    "flag, name",
    [*(("--report", name) for name in [*SOURCES, "fleet", "m.gz"]), *(("-o", name) for name in SOURCES)],
)
def test_a_forgotten_file_name_destroys_no_data(appulse, folder, flag, name):
    before, done = contents(folder), shell(appulse, folder, f"pc {flag} {name} curved.cdm")
    assert done.returncode == 2 and f'{flag} would write over "{name}", which holds' in done.stderr
    assert contents(folder) == before


@pytest.mark.parametrize("flag, name", [*(("-o", name) for name in SOURCES), ("--report", "log")])
def test_packing_does_not_hide_data_from_the_guard(appulse, folder, flag, name):
    (folder / "packed").write_bytes(gzip.compress((folder / name).read_bytes()))
    before, done = contents(folder), shell(appulse, folder, f"pc {flag} packed curved.cdm")
    assert done.returncode == 2 and f'{flag} would write over "packed", which holds' in done.stderr
    assert contents(folder) == before


@pytest.mark.parametrize("form", ["table", "csv", "json"])
@pytest.mark.parametrize(
    "line", ["pc conjunction.cdm", "pc planes.csv curved.cdm", "pc curved.cdm --gradient", SCREEN, COLLIDE]
)
def test_a_run_replaces_its_own_results(appulse, folder, line, form):
    for _ in range(2):
        assert shell(appulse, folder, f"{line} --format {form} -o out --report page").returncode == 0


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_ids_do_not_make_results_look_like_input(appulse, folder, form):
    ids = ["1", "2", "a1", "period1", "sigma_x", "CCSDS_CDM_VERS", "OBJECT1"]
    (folder / "cases").write_text("id,sigma_x,sigma_y,x,y,hbr\n" + "".join(f"{i},5,2,1,0,1\n" for i in ids))
    for _ in range(2):
        assert shell(appulse, folder, f"pc cases --format {form} -o out").returncode == 0


def test_results_may_lie_in_the_folder_that_is_read(appulse, folder):
    for _ in range(2):
        done = shell(appulse, folder, "pc inbox/deep --format csv -o inbox/deep/results.csv")
        assert done.returncode == 0 and len((folder / "inbox/deep/results.csv").read_text().splitlines()) == 2
    assert done.stderr.count("\n") == 1 and "results.csv: warning: passed over" in done.stderr


@pytest.mark.parametrize(
    "names",
    [
        "-o out --report ./out",
        "-o log --report here/log",
        "--report log >>log",
        "-o log --report /dev/fd/7 7>>log",
    ],
)
def test_two_names_of_one_file_are_one_output(appulse, folder, names):
    before, done = contents(folder), shell(appulse, folder, f"pc conjunction.cdm {names}")
    assert done.returncode == 2 and "a file of its own" in done.stderr
    assert contents(folder) == before


def test_json_results_in_that_folder_are_no_message(appulse, folder):
    for threshold in "1", "1e-9":
        shell(appulse, folder, f"pc inbox/deep --threshold {threshold} --format json -o inbox/deep/out.json")
    assert '"verdict": "above"' in (folder / "inbox/deep/out.json").read_text()


def test_overlaps_takes_no_orbits_for_its_file(appulse, folder):
    before, done = contents(folder), shell(appulse, folder, "collide --span 1 --overlaps orbits.csv disc.csv")
    assert done.returncode == 2 and contents(folder) == before


def test_a_population_is_carried_forward_in_its_own_file(appulse, folder):
    assert shell(appulse, folder, f"{COLLIDE} --merge --final after.csv").returncode == 0
    assert shell(appulse, folder, f"{COLLIDE} --merge --final disc.csv").returncode == 0
    assert (folder / "disc.csv").read_text() == (folder / "after.csv").read_text()


@pytest.mark.parametrize("source", ["disc.csv", "<(cat disc.csv)"])
def test_but_not_at_the_cost_of_a_refused_body(appulse, folder, source):
    with (folder / "disc.csv").open("a") as file:
        file.write("mistyped,1.o\n")
    before, done = (
        contents(folder),
        shell(appulse, folder, f"collide {source} --span 9 --merge --final disc.csv"),
    )
    assert done.returncode == 1 and "disc.csv: left as it is" in done.stderr
    assert contents(folder) == before


def test_a_written_message_replaces_no_input(appulse, folder):
    risk = "--span 6h --hbr 20 --sigma 100,1000,100 --write-cdm out"
    assert shell(appulse, folder, f"screen catalog.3le {risk}").returncode == 0
    taken = shutil.copy(folder / "catalog.3le", next((folder / "out").iterdir()))
    assert shell(appulse, folder, f"screen {taken} {risk}").returncode == 1
    assert taken.read_text() == (folder / "catalog.3le").read_text()


@pytest.mark.parametrize(
    "target",
    [
        "/dev/stderr 2>>log",
        "/dev/stdout >>log",
        "/dev/fd/1 >>log",
        "/dev/fd/7 7>>log",
        "/proc/self/fd/2 2>>log",
        "/proc/thread-self/fd/7 7>>log",
        "to-descriptor 7>>log",
        "log 2>>log",
    ],
)
def test_a_descriptor_is_written_in_place(appulse, folder, target):
    (folder / "to-descriptor").symlink_to("/dev/fd/7")
    assert shell(appulse, folder, f"airy 0 --digits 3 --format csv -o {target}").returncode == 0
    assert (folder / "log").read_text() == "earlier\nx,ai\n0,3.55e-1\n"


def test_so_is_one_of_another_process(appulse, folder):
    with (folder / "log").open("a") as log:
        assert shell(appulse, folder, f"airy 0 -o /proc/{os.getpid()}/fd/{log.fileno()}").returncode == 0
    assert (folder / "log").read_text().startswith("earlier\nx ")


def test_a_closed_descriptor_is_not_taken_for_a_file_of_ours(appulse, folder):
    before, done = contents(folder), shell(appulse, folder, "pc conjunction.cdm -o out --report /dev/fd/3")
    assert done.returncode == 1 and "/dev/fd/3: cannot write" in done.stderr
    assert contents(folder) == before


def test_a_link_and_a_mode_are_kept(appulse, folder):
    (folder / "log").chmod(0o664)
    for link, name in ("to-log", "log"), ("to-nothing", "new"):
        (folder / link).symlink_to(name)
        assert subprocess.run([appulse.path, "airy", "0", "-o", folder / link], umask=0o027).returncode == 0
        assert (folder / link).is_symlink() and (folder / name).read_text().startswith("x ")
    assert [(folder / name).stat().st_mode & 0o777 for name in ("log", "new")] == [0o664, 0o640]
