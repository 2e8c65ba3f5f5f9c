"""The import dialog. A `Request` holds what the user has said, and a `Study` what follows."""

from lhfa_gui.dialogs.importing.dialog import ImportDialog

__all__ = ["ImportDialog"]
