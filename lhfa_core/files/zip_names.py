"""The names in a zip, which often does not say how they are encoded."""

import unicodedata
import zipfile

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
