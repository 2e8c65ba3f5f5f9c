"""The page that runs every scheme."""

from collections.abc import Callable
from functools import partial

from lhfa_core.studies.from_files import schemes_of_lake
from lhfa_core.studies.study import Study
from lhfa_gui.context import Context
from lhfa_gui.pages.study import StudyPage, lake_and_config
from lhfa_gui.widgets.basic import STRETCH, label, row


class SchemesPage(StudyPage):
    introduction = (
        "How much do the fluxes depend on the formulae?\n\nThis computes sensible and latent heat "
        "on the open lake by Zeng, COARE 3.6, Panin, Foken and the lake scheme, and shows their "
        "spread.\nIt also compares the wind stress of Zeng and the lake scheme."
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context, "&Run every scheme")
        self.lay_out(
            row(
                self.run,
                label(
                    "The site, the heights and the lake's coefficients are those of "
                    "the Configure page."
                ),
                STRETCH,
            )
        )

    def work(self) -> Callable[[], Study]:
        return partial(schemes_of_lake, *lake_and_config(self.context))
