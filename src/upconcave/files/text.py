"""Decode a text file, whichever program saved it."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from upconcave.errors import InputError
from upconcave.files.archives import read_bytes

DEFAULT_LIMIT_BYTES = 1_000_000

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(rb"""<\?xml\s[^>]{0,100}encoding\s*=\s*["']([\w-]{1,40})""")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")
# The five bytes that Windows-1252 leaves out keep their Latin-1 meaning, so no two names merge.
_WINDOWS_1252 = {
    byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)
}
_INVALID_BYTE = re.compile(r"[\udc80-\udcff]")
# Western text has a few accented letters in a row at most; other scripts have whole words.
# In East Asian code pages, a lone Greek letter or sign starts with a byte that is rare in the West.
_NON_LATIN_WORD = re.compile(
    rb"(?!([\x80-\xff])\1)(?:[\x80-\x9f\xa1-\xff]{4}|[\x81\x83\xa4-\xa6\xa8][\xa1-\xff])"
)
_SAMPLE_BYTES = 4096


def read_text(
    path: str | Path, limit_bytes: int = DEFAULT_LIMIT_BYTES, *, unpack: bool = False
) -> str:
    """The file's text, without byte-order marks and with every line ended by a line feed."""
    data = read_bytes(path, limit_bytes, unpack=unpack)
    # Joined files have marks in the middle, and DOS tools end a file with Ctrl-Z.
    text = _decode(data, path).replace("\ufeff", "").removesuffix("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL_CHARACTER.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{path}, line {line}: binary data where text is expected")
    return text


def _decode(data: bytes, path: str | Path) -> str:
    marked = (encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark))
    encoding = next(marked, None) or _unmarked_wide_encoding(data[:_SAMPLE_BYTES])
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(
                f"{path}: binary data or damaged {encoding.upper()} text; save it as UTF-8"
            ) from None
        return _decode_legacy(data, path)


def _decode_legacy(data: bytes, path: str | Path) -> str:
    """The code page that XML declares, or else Windows-1252 unless it would garble the bytes."""
    if b"\0" in data:
        raise InputError(f"{path}: binary data where text is expected")
    if declared := _XML_ENCODING.match(data):
        with suppress(LookupError, UnicodeError):
            if not (name := declared[1].decode().lower()).startswith("utf"):
                return data.decode(name)
    escaped = data.decode("utf-8", "surrogateescape")
    if _mostly_utf8(escaped):
        position = len(_INVALID_BYTE.split(escaped, maxsplit=1)[0].encode())
        cause = "a byte that is not UTF-8 in a file that otherwise is; retype that character"
    elif word := _NON_LATIN_WORD.search(data):
        position = word.start()
        cause = "text in a code page that cannot be identified; save the file as UTF-8"
    else:
        return data.decode("latin-1").translate(_WINDOWS_1252)
    raise InputError(f"{path}, line {len(data[: position + 1].splitlines())}: {cause}")


def _mostly_utf8(escaped: str) -> bool:
    non_ascii = len(escaped) - len(escaped.encode("ascii", "ignore"))
    return 2 * _INVALID_BYTE.subn("", escaped)[1] <= non_ascii


def _unmarked_wide_encoding(sample: bytes) -> str | None:
    """UTF-16 or UTF-32, told by where digits and separators leave their zero bytes."""
    zeros = [sample[offset::4].count(0) for offset in range(4)]
    if sum(zeros) * 8 <= len(sample):
        return None
    units = len(sample) // 4
    if zeros[2] == zeros[3] == units:
        return "utf-32-le"
    if zeros[0] == zeros[1] == units:
        return "utf-32-be"
    return "utf-16-le" if zeros[1] + zeros[3] > zeros[0] + zeros[2] else "utf-16-be"
