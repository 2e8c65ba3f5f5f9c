"""The changes of the settings, so that each can be taken back and made again."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from lhfa_core.base.wording import counted, listed
from lhfa_core.settings.config import SETTINGS

_MOST_NAMED = 3


@dataclass(frozen=True)
class Step:
    """The texts of the settings that changed, and no others."""

    before: Mapping[str, str]
    after: Mapping[str, str]
    ticked: bool | None = None  # what "load from existing?" became, if it changed

    @classmethod
    def between(
        cls, before: Mapping[str, str], after: Mapping[str, str], ticked: bool | None
    ) -> "Step":
        names = [name for name in after if before[name] != after[name]]
        was, now = ({name: texts[name] for name in names} for texts in (before, after))
        return cls(was, now, ticked)

    def without(self, names: Collection[str]) -> "Step":
        kept = {name: text for name, text in self.after.items() if name not in names}
        return Step.between(self.before, kept, self.ticked)

    @property
    def is_change(self) -> bool:
        return self.before != self.after or self.ticked is not None

    @property
    def reverse(self) -> "Step":
        return Step(self.after, self.before, None if self.ticked is None else not self.ticked)

    @property
    def title(self) -> str:
        if self.ticked is not None:
            return '"load from existing?"'
        labels = [SETTINGS[name].bare_label for name in self.after if name != "assumed"]
        labels = labels or ["which values are only defaults"]
        return listed(labels) if len(labels) <= _MOST_NAMED else counted(len(labels), "setting")


class Steps:
    def __init__(self) -> None:
        self.done: list[Step] = []
        self.undone: list[Step] = []
        self._typing = False  # in the field of the last step

    def add(self, step: Step, typing: bool = False) -> None:
        """The keystrokes in one field make one step."""
        if not step.is_change:
            return
        last = self.done[-1] if self._typing else None
        if typing and last and last.after.keys() - {"assumed"} == step.after.keys():
            self.done.pop()
            step = Step(last.before, {**last.after, **step.after})
        if step.is_change:
            self.done.append(step)
        self.undone, self._typing = [], typing and step.is_change

    def forget(self, names: Collection[str]) -> None:
        """Another program has changed these settings, and undo must not take that back."""
        if names:
            self.end_typing()
            for steps in (self.done, self.undone):
                steps[:] = [rest for step in steps if (rest := step.without(names)).is_change]

    def end_typing(self) -> None:
        self._typing = False

    def undo(self) -> Step:
        """Gives the step to take now."""
        self.end_typing()
        self.undone.append(self.done.pop())
        return self.undone[-1].reverse

    def redo(self) -> Step:
        self.done.append(self.undone.pop())
        return self.done[-1]
