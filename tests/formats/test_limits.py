"""Each limit of docs/inputs.md: what is within it is read, and what is past it is refused."""

import contextlib
import subprocess

import pytest
from support.messages import KVN, XML, as_json, flat

MEBIBYTE = 1 << 20
HEADER, ROW = "id,sigma_x,sigma_y,x,y,hbr", "a,50,25,10,0,5"


def in_xml(inside):
    return XML.replace("<header>", "<header>" + inside)


# How to make a file of a size, a size within the limit, one past it, and the words of the refusal.
LIMITS = {
    "line": (lambda n: f"{HEADER}\n{'a' * (n - len(ROW))}{ROW}\n", MEBIBYTE, MEBIBYTE + 1, "line is longer"),
    "fields": (lambda n: f"{HEADER}\n{ROW}{',' * (n - 6)}\n", 2048, 2049, "too many fields"),
    "title": (lambda n: "A title\n" * n + f"{HEADER}\n{ROW}\n", 99, 100, "nor a table"),
    "quoted lines": (lambda n: f'{HEADER}\n"a' + "\n" * n + '",1,1,0,0,1\n', 100, 101, "quote is not closed"),
    "kvn message": (lambda n: KVN + f"COMMENT {'a' * 1015}\n" * n, 1000, 1024, "message is longer"),
    "xml message": (
        lambda n: in_xml(f"<COMMENT>{'a' * 1005}</COMMENT>" * n),
        1000,
        1024,
        "message is longer",
    ),
    "json message": (lambda n: as_json(flat() | {"A": "a" * 1024 * n}), 1000, 1024, "longer"),
    "xml value": (lambda n: in_xml(f"<A>{'a' * n}</A>"), 4095, 4096, "longer than 4095"),
    "xml comment": (lambda n: f"<!--{'a' * 1024 * n}-->" + XML.partition("\n")[2], 1000, 1100, "too long"),
    "xml nesting": (lambda n: in_xml("<a>" * (n - 2) + "</a>" * (n - 2)), 64, 65, "nested too deeply"),
    "json nesting": (
        lambda n: as_json(flat() | {"A": 0}).replace(": 0", ": " + "[" * (n - 1) + "]" * (n - 1)),
        64,
        65,
        "nested too deeply",
    ),
    "xml names": (lambda n: in_xml("".join(f"<a{i}/>" for i in range(n))), 5000, 20000, "different names"),
}


@pytest.mark.parametrize("name", LIMITS)
def test_a_limit(appulse, name):
    make, within, past, cause = LIMITS[name]
    assert appulse.run("pc", "-", stdin=make(within)).returncode == 0
    done = appulse.run("pc", "-", stdin=make(past))
    assert (done.returncode, done.stdout) == (1, "")
    assert cause in done.stderr


def test_entities_are_not_expanded(appulse, tmp_path):
    (tmp_path / "name").write_text("EXPANDED")
    for entity in ('"EXPANDED"', f'SYSTEM "{tmp_path}/name"'):
        text = XML.replace("<cdm", f"<!DOCTYPE cdm [<!ENTITY e {entity}>]><cdm").replace("EXAMPLESAT", "&e;")
        done = appulse.run("pc", "-", stdin=text)
        assert (done.returncode, done.stdout) == (1, "")
        assert "DOCTYPE" in done.stderr


def test_a_line_without_end_is_given_up(appulse):
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE, "stdout": subprocess.DEVNULL}
    with subprocess.Popen([appulse.path, "airy", "-"], bufsize=0, **pipes) as process:
        with contextlib.suppress(BrokenPipeError):
            for _ in range(64):
                process.stdin.write(b"1" * MEBIBYTE)
            process.stdin.close()
        assert b"no line end in 16 MiB" in process.stderr.read()
        assert process.wait() == 1


def test_a_broken_message_is_refused_once(appulse):
    broken = KVN.replace("OBJECT ", "junk\n" * 1000 + "OBJECT ")
    done = appulse.run("pc", "-", "--format", "csv", stdin=KVN + broken + KVN)
    assert (done.stdout.count("EXAMPLE-0001"), done.stderr.count("\n")) == (2, 1)
