"""A file to read, wherever it is kept, as whole lines of bytes or as a short text."""

import codecs
import hashlib
import io
import lzma
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from lhfa_core.base import limits
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.progress import report

_UTF8_FLAG = 0x800
# Windows Explorer writes the code page of its console: Western, American, Central, Baltic, Russian.
_CODE_PAGES = ("cp850", "cp437", "cp852", "cp775", "cp866")


def _oddities(name: str) -> int:
    """In the wrong code page, letters turn into symbols and capitals."""
    return sum(
        not character.isalpha() or (character.isupper() and before.islower())
        for before, character in zip(" " + name, name, strict=False)
        if not character.isascii()
    )


def member_name(member: zipfile.ZipInfo) -> str:
    if member.flag_bits & _UTF8_FLAG:
        return member.filename
    try:
        stored = member.filename.encode("cp437")
    except UnicodeError:  # the archiver added the name in Unicode
        return member.filename
    try:
        return unicodedata.normalize("NFC", stored.decode())
    except UnicodeError:
        return min((stored.decode(page) for page in _CODE_PAGES), key=_oddities)


CHUNK_BYTES = 1 << 20

# What zipfile raises for a damaged, encrypted or oddly compressed archive.
ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    RuntimeError,
    ValueError,
    KeyError,
)


@dataclass(frozen=True)
class Source:
    label: str  # what to call it in a message
    path: Path
    member: str | None = None  # its name within the zip at `path`
    content: bytes | None = None  # a workbook's sheet, turned into text

    @classmethod
    def at(cls, path: str | Path) -> "Source":
        return cls(Path(path).name, Path(path))

    @contextmanager
    def opened(self) -> Iterator[tuple[IO[bytes], int]]:
        """The stream and its size."""
        try:
            if self.content is not None:
                yield io.BytesIO(self.content), len(self.content)
            elif self.member is None:
                if self.path.exists() and not self.path.is_file():
                    raise LhfaError(f"{self.path} is not a file. Choose a file.")
                with self.path.open("rb") as stream:
                    yield stream, self.path.stat().st_size
            else:
                yield from self._unpacked(self.member)
        except FileNotFoundError:
            raise LhfaError(f"{self.path} does not exist. Check the name.") from None
        except OSError as error:
            raise LhfaError(
                f"{self.label} cannot be read ({error.strerror or error}). Close any program that "
                "has it open, and check that you may read it."
            ) from None

    def _unpacked(self, member: str) -> Iterator[tuple[IO[bytes], int]]:
        try:
            with zipfile.ZipFile(self.path) as archive, archive.open(member) as stream:
                yield stream, archive.getinfo(member).file_size
        except ZIP_FAULTS as error:
            raise LhfaError(
                f"{self.label} cannot be unpacked from {self.path.name} ({error}). "
                "Unpack the zip yourself, or make it again without a password."
            ) from None

    def start(self, size: int) -> bytes:
        with self.opened() as (stream, _):
            return stream.read(size)


def decoded(text: bytes) -> str:
    """Text that is not UTF-8 is taken for Western Windows'. Numbers are alike in all code pages."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", errors="replace")


def wide_encoding(start: bytes) -> str | None:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = start[:200:2].count(0), start[1:200:2].count(0)
    if abs(even - odd) > len(start[:200]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


class Lines:
    """Iterates over chunks of whole lines, each ending in LF, in an encoding that extends ASCII."""

    def __init__(self, source: Source, most_bytes: int | None = None) -> None:
        self._source = source
        self._most_bytes = most_bytes or limits.FILE_BYTES
        self._hash = hashlib.sha256()
        self.unfinished = False  # the last line had no line end

    @property
    def sha256(self) -> str:
        return self._hash.hexdigest()

    def _blocks(self) -> Iterator[bytes]:
        label = self._source.label
        with self._source.opened() as (stream, size):
            if size > self._most_bytes:
                raise LhfaError(
                    f"{label} is {limits.size_text(size)}; the limit for such a file is "
                    f"{limits.size_text(self._most_bytes)}. Is it the right file? If so, split it."
                )
            block, done = stream.read(CHUNK_BYTES), 0
            encoding = wide_encoding(block)
            decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
            while block:
                done += len(block)
                report(f"Reading {label}", done / max(size, done))
                self._hash.update(block)
                yield decoder.decode(block).encode() if decoder else block
                block = stream.read(CHUNK_BYTES)

    def __iter__(self) -> Iterator[bytes]:
        rest, after_cr = b"", False
        for block in self._blocks():
            text = rest + (block.removeprefix(b"\n") if after_cr else block)
            after_cr = block.endswith(b"\r")
            if b"\r" in text:
                text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            # Joined downloads have marks in mid-file; a power cut leaves NULs, and DOS a Ctrl-Z.
            for noise in (codecs.BOM_UTF8, b"\0", b"\x1a"):
                if noise[:1] in text:
                    text = text.replace(noise, b"")
            whole, line_end, rest = text.rpartition(b"\n")
            if line_end:
                yield whole + line_end
            if len(rest) > limits.LINE_BYTES:
                raise line_too_long(self._source.label)
        if rest.strip():
            self.unfinished = True
            yield rest + b"\n"


def line_too_long(label: str, number: int | None = None) -> LhfaError:
    return LhfaError(
        f"{label}{f', line {number}' if number else ''}: a line is longer than the limit of "
        f"{limits.LINE_BYTES:,} characters. Is it a text file? "
        "Save it with one record on each line."
    )


def too_many_columns(label: str, what: str = "columns") -> LhfaError:
    return LhfaError(
        f"{label} has more than the limit of {limits.COLUMNS:,} {what}. Save a file with only "
        "those that are needed."
    )


def short_text(source: Source) -> list[str]:
    """The lines of a settings file."""
    return [decoded(line) for line in b"".join(Lines(source, limits.SETTINGS_BYTES)).splitlines()]
