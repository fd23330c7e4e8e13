"""Every reader through gzip, and what is said of bytes that are not text."""

import bz2
import gzip
import io
import lzma
import subprocess
import tarfile
import zipfile
import zlib

import pytest
from support.messages import KVN, XML, as_json, flat
from support.readers import READERS

HEADER, ROW = b"id,sigma_x,sigma_y,x,y,hbr\n", b"a,50,25,10,0,125\n"
PC = READERS["pc"]


def cut_after(data):
    """A stream that gives all of the data, and then stops."""
    packer = zlib.compressobj(wbits=31)
    return packer.compress(data) + packer.flush(zlib.Z_SYNC_FLUSH)


def rows_of(done):
    return len(done.stdout.splitlines()[1:])


@pytest.mark.parametrize("name", READERS)
def test_a_packed_file_gives_the_same_result(appulse, tmp_path, name):
    reader = READERS[name]
    clean, data = reader.run(appulse, tmp_path, reader.text), reader.text.encode("utf-16")
    members = gzip.compress(data[:31]) + gzip.compress(b"") + gzip.compress(data[31:]) + bytes(40000)
    for packed in gzip.compress(reader.text.encode()), members:
        done = reader.run(appulse, tmp_path, packed)
        assert (done.returncode, done.stdout, done.stderr) == (0, clean.stdout, clean.stderr)


def test_a_pipe_may_bring_a_byte_at_a_time(appulse):
    command = [appulse.path, "pc", "-", "--format", "csv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        for byte in gzip.compress(HEADER + ROW) + gzip.compress(ROW * 20000):
            process.stdin.write(bytes([byte]))
        process.stdin.close()
        assert (process.stdout.read().count(b"\na,"), process.wait()) == (20001, 0)


SHORT_MESSAGE = KVN[: KVN.index("\n", KVN.rindex("\nCN_N") + 1) + 1]


@pytest.mark.parametrize(
    ("text", "whole"),
    [
        (HEADER + ROW + ROW[:-2], 1),  # a radius of 12
        (HEADER + ROW * 9000 + ROW[:-2], 9000),
        (HEADER + ROW + b'"a\nb"' + ROW[1:-2], 1),
        ((KVN + SHORT_MESSAGE).encode(), 1),  # every key that Pc needs has come
        ((XML + XML[:-30]).encode(), 1),
        (as_json(flat(), flat(), flat())[:-30].encode(), 2),
        (b"", 0),
    ],
    ids=range(7),
)
def test_a_cut_stream_gives_only_its_whole_records(appulse, tmp_path, text, whole):
    done = PC.run(appulse, tmp_path, cut_after(text))
    assert (done.returncode, rows_of(done)) == (1, whole)
    assert done.stderr.count("the gzip data is cut off") == 1


def test_a_stream_cut_anywhere_is_refused(appulse, tmp_path):
    packed = gzip.compress(HEADER + ROW)
    for length in range(2, len(packed)):
        done = PC.run(appulse, tmp_path, packed[:length])
        assert done.returncode == 1 and "gzip data is cut off" in done.stderr, length


@pytest.mark.parametrize("rows", [1, 9000])
def test_a_changed_digit_is_found_by_the_checksum(appulse, tmp_path, rows):
    stored = gzip.compress(HEADER + ROW * rows, compresslevel=0)
    done = PC.run(appulse, tmp_path, stored.replace(b"125", b"126", 1))
    assert done.returncode == 1 and "corrupt, so any record that came from it may be wrong" in done.stderr
    assert rows > 1 or rows_of(done) == 0


def test_other_bytes_after_the_stream_are_refused_and_its_records_kept(appulse, tmp_path):
    done = PC.run(appulse, tmp_path, gzip.compress(KVN.encode()) + KVN.encode())
    assert (done.returncode, rows_of(done)) == (1, 1) and "other bytes follow the gzip data" in done.stderr


def test_a_folder_may_hold_packed_messages_and_a_cut_one_is_named(appulse, tmp_path):
    (tmp_path / "a.cdm.gz").write_bytes(gzip.compress(KVN.encode()))
    (tmp_path / "b.cdm.gz").write_bytes(cut_after(SHORT_MESSAGE.encode()))
    done = appulse.run("pc", tmp_path, "--format", "csv")
    assert (done.returncode, rows_of(done)) == (1, 1)
    assert "b.cdm.gz: cannot read: the gzip data is cut off" in done.stderr


def test_the_limits_are_those_of_the_unpacked_bytes(appulse, tmp_path):
    done = PC.run(appulse, tmp_path, gzip.compress(HEADER + b"a" * (1 << 20) + ROW + ROW))
    assert (done.returncode, rows_of(done)) == (1, 1) and ":2: the line is longer" in done.stderr
    ten_gibibytes = gzip.compress(b"a" * (1 << 24)) * 640
    done = PC.run(appulse, tmp_path, gzip.compress(HEADER) + ten_gibibytes)
    assert done.returncode == 1 and "no line end in 16 MiB" in done.stderr


def as_zip(member):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(member, KVN)
    return packed.getvalue()


def as_tar(mode):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode=mode) as archive:
        archive.addfile(tarfile.TarInfo("a.cdm"))
    return packed.getvalue()


BINARIES = [
    ("a zip archive", as_zip("a.cdm")),
    ("a workbook", as_zip("[Content_Types].xml")),
    ("a workbook", bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504)),
    ("a tar archive", as_tar("w")),
    ("a tar archive", as_tar("w:gz")),
    ("compressed with gzip twice", gzip.compress(gzip.compress(ROW))),
    ("compressed with bzip2", bz2.compress(ROW)),
    ("compressed with xz", lzma.compress(ROW)),
    ("compressed with zstd", bytes.fromhex("28b52ffd2001090000") + b"a"),
    ("a PDF document", b"%PDF-1.7\n1 0 obj\n"),
    ("a Parquet table", b"PAR1\x15\x04\x15\x10"),
]


@pytest.mark.parametrize(("kind", "content"), BINARIES, ids=range(len(BINARIES)))
def test_a_binary_file_is_called_by_its_name(appulse, tmp_path, kind, content):
    done = PC.run(appulse, tmp_path, content)
    assert done.returncode == 1 and f"not a text file, but {kind}" in done.stderr
    assert done.stderr.count("\n") == 1
