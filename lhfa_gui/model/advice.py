"""What a lake lacks for its heat budget, and the outputs to offer once they can be had."""

from collections.abc import Collection

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import listed
from lhfa_core.lake.finding import Lake
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.outputs import lacking_inputs
from lhfa_gui.model.draft import Draft
from lhfa_gui.model.output_choice import USUAL, possible, supplies, ways_to_inputs

_FLUXES = {"Qe": "evaporation and the heat fluxes", "Qtot": "the total heat flux"}


def missing_inputs(lake: Lake, draft: Draft) -> Caution | None:
    texts, supplied = draft.texts, supplies(lake, draft.texts)
    if "method" in draft.faults or not lake.inputs:
        return None
    lacking = {
        code: lacking_inputs(code, texts["method"], supplied, texts["longwave"]) for code in _FLUXES
    }
    if not (exts := list(dict.fromkeys(ext for exts in lacking.values() for ext in exts))):
        return None
    names = listed((f"{INPUTS[ext].name} (.{ext})" for ext in exts), "or")
    lost = next(words for code, words in _FLUXES.items() if lacking[code])
    needs = ways_to_inputs(supplied)
    return Caution(f"{lake.name} has no {names}, so {lost} cannot be computed.").needing(*needs)


class Advice:
    """`notice` is the one thing to tell the user now, if there is any."""

    def __init__(self, lake: Lake | None, draft: Draft) -> None:
        # A user who has chosen some fluxes has passed over the rest of what could be had.
        has_fluxes = not {"Qe", "Qh", "Qtot", "Evap"}.isdisjoint(draft.codes)
        passed_over = possible(USUAL, draft.texts, lake) if has_fluxes else ()
        self._to_offer = [code for code in USUAL if code not in passed_over]
        self.notice: Notice | None = None

    def follow(self, lake: Lake | None, draft: Draft, put_away: Collection[str]) -> None:
        self._to_offer = [code for code in self._to_offer if code not in draft.codes]
        notices = [missing_inputs(lake, draft), self._offer(lake, draft)] if lake else []
        self.notice = next((one for one in notices if one and one not in put_away), None)

    def _offer(self, lake: Lake, draft: Draft) -> Notice | None:
        codes = possible(self._to_offer, draft.texts, lake)
        chosen = {*codes, *draft.codes}
        codes = [code for code in codes if code.removesuffix("_sd") in chosen]
        if not codes:
            return None
        return Notice(f"The lake's files can also give {listed(codes)}.").needing(
            Need("outputs", ", ".join(codes))
        )
