"""The pages by name. Importing this module loads the engine."""

from collections.abc import Callable

import filelock  # noqa: F401 - or the first Publish would pause to load it
from PySide6.QtWidgets import QWidget

import lhfa_core.example.example_lake
import lhfa_core.lake.restoring
import lhfa_core.run  # noqa: F401
import lhfa_gui.caption
import lhfa_gui.dialogs.importing  # noqa: F401
from lhfa_gui.context import Context
from lhfa_gui.pages.batch import BatchPage
from lhfa_gui.pages.check import CheckPage
from lhfa_gui.pages.measured import MeasuredPage
from lhfa_gui.pages.profile import ProfilePage
from lhfa_gui.pages.results import ResultsPage
from lhfa_gui.pages.schemes import SchemesPage

PAGE_CLASSES: dict[str, Callable[[Context], QWidget]] = {
    "results": ResultsPage,
    "check": CheckPage,
    "schemes": SchemesPage,
    "profile": ProfilePage,
    "measured": MeasuredPage,
    "batch": BatchPage,
}
