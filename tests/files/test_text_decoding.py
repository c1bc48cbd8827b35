import gzip
import subprocess
import sys

import pytest

from upconcave.errors import InputError
from upconcave.files.text import read_text

TEXT = "name,price\nZoë,5 €\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"],
)
def test_encodings_and_line_endings_give_the_same_text(tmp_path, encoding, newline):
    path = tmp_path / "a.csv"
    path.write_bytes(TEXT.replace("\n", newline).encode(encoding))
    assert read_text(path) == TEXT


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b"1 2\n"), "unpack"),
        (bytes(range(256)), "binary"),
        (TEXT.encode("utf-16")[:-1], "damaged UTF-16"),
        (b"x" * 301, "limit is 300 bytes"),
    ],
    ids=["gzip", "binary", "cut", "large"],
)
def test_unusable_content_is_refused(tmp_path, data, cause):
    path = tmp_path / "sample"
    path.write_bytes(data)
    with pytest.raises(InputError, match=f"sample.*{cause}"):
        read_text(path, limit_bytes=300)


def test_missing_file_and_directory(tmp_path):
    with pytest.raises(InputError, match="absent: no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="is a directory"):
        read_text(tmp_path)


def test_light_modules_load_neither_pandas_nor_scipy():
    code = (
        "import sys; from upconcave.files import numbers, output, tables, text;"
        "assert not {'pandas', 'scipy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("a\nЖуков\n".encode("cp1251"), "code page"),
        ("a\nat α = 1\n".encode("gbk"), "code page"),
        ("Zoë\n".encode() + b"Zo\xeb\n", "not UTF-8"),
    ],
)
def test_text_that_would_be_garbled_is_refused(tmp_path, data, cause):
    path = tmp_path / "sample"
    path.write_bytes(data)
    with pytest.raises(InputError, match=f"sample, line 2: .*{cause}"):
        read_text(path)
