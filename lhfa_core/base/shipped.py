"""Where the icon and the manual are: inside an installed package, or beside it in a checkout."""

from pathlib import Path


def shipped_folder(name: str) -> Path:
    """The folder `resources` or `docs`."""
    package = Path(__file__).parents[1]
    installed = package / "bundled" / name
    return installed if installed.is_dir() else package.parent / name
