"""What the server itself looks at in a stranger's zip: its name, and its list of members."""

import io
import re
import zipfile
from pathlib import Path

from lhfa_core.base.limits import size_text
from lhfa_core.storage.file_names import WINDOWS_DEVICE
from lhfa_core.web.limits import MEGABYTE, Limits, TooLargeError

_LONGEST_STEM = 50  # characters, each of up to four bytes
_LISTING_BYTES_PER_FILE = 1024
_END_RECORD_BYTES = 1 << 17


def portable_name(name: str) -> str:
    """The nearest name that is one plain file or folder on every system."""
    name = "".join(c if c.isprintable() and c not in '\\/:*?"<>|' else "_" for c in name)
    name = name.strip(". ")
    return f"_{name}" if not name or WINDOWS_DEVICE.fullmatch(name) else name


def zip_name(sent_name: str) -> str:
    """What to call an upload, in messages and on disk."""
    stem = re.sub(r"(?i)\.zip$", "", re.split(r"[\\/]", sent_name)[-1])
    return f"{portable_name(stem[:_LONGEST_STEM] or 'lake')}.zip"


def upload_too_large(limits: Limits) -> TooLargeError:
    return TooLargeError(
        f"The zip is larger than the limit of {size_text(limits.upload_mb * MEGABYTE)}. "
        "Send fewer lakes or a shorter period."
    )


def _too_many_files(limits: Limits) -> TooLargeError:
    return TooLargeError(
        f"The zip holds more than the limit of {limits.files:,} files. "
        "Leave out earlier results and history folders, or send fewer lakes."
    )


class _ShortListing(io.FileIO):
    """zipfile reads the list of members in one piece, and millions would fill the memory."""

    def __init__(self, path: Path, limits: Limits) -> None:
        super().__init__(path)
        self._limits = limits

    def read(self, size: int | None = -1) -> bytes:
        if size and size > self._limits.files * _LISTING_BYTES_PER_FILE + _END_RECORD_BYTES:
            raise _too_many_files(self._limits)
        return super().read(size)


def check_zip(path: Path, limits: Limits) -> None:
    """Refuse a zip that is past a limit. Nothing is unpacked."""
    if path.stat().st_size > limits.upload_mb * MEGABYTE:
        raise upload_too_large(limits)
    try:
        with _ShortListing(path, limits) as stream, zipfile.ZipFile(stream) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, OSError, ValueError, OverflowError):
        return  # the run refuses it, in the same words as the window
    if sum(not member.filename.endswith("/") for member in members) > limits.files:
        raise _too_many_files(limits)
    unpacked_bytes = sum(member.file_size for member in members)
    if unpacked_bytes > limits.unpacked_mb * MEGABYTE:
        raise TooLargeError(
            f"The zip would unpack to {size_text(unpacked_bytes)}; the limit is "
            f"{size_text(limits.unpacked_mb * MEGABYTE)}. Send fewer lakes or a shorter period."
        )
