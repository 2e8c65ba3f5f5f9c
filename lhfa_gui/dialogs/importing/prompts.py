"""What the import asks and tells: questions with their answers beside them, warnings and notes."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QWidget

from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.headers.units import unit_label
from lhfa_core.importing.choosing.candidates import describe
from lhfa_core.importing.plan import Plan
from lhfa_core.importing.questions import DEPTH, Question
from lhfa_core.settings.config import DATE_ORDERS
from lhfa_core.settings.units import UNITS
from lhfa_gui.dialogs.importing.fields import Choice
from lhfa_gui.dialogs.importing.heads import ROLES
from lhfa_gui.dialogs.importing.request import Request
from lhfa_gui.dialogs.importing.study import Study
from lhfa_gui.widgets.basic import (
    STRETCH,
    button,
    column,
    label,
    literal,
    picture,
    refill,
    row,
    styled,
)

Action = Callable[[], object]
Answer = tuple[str, Action]  # its words, and what it does

_MOST_LETTERS = 75  # on the buttons of one question; more answers go into a list
_MOST_NOTICES = 100
_WHERE_TO_ANSWER = {
    "time": 'Choose "time" over each column that holds a part of it.',
    "epoch": "Enter it above the grid.",
    "depth": "Enter each depth in the list of files.",
    "replace": 'You can choose that under "Earlier records".',
    "latitude": "The fields are marked on the right.",
}


class Prompt(NamedTuple):
    text: str
    answers: Sequence[Answer] = ()


def _answers(question: Question, plan: Plan, request: Request) -> Iterator[Answer]:
    subject, picks = question.subject, question.picks
    inputs, columns = {ext for ext, names in picks if names}, {n for _, n in picks if n}
    for ext, names in picks:
        # Each answer names only what sets it apart from the others.
        words = [describe(names)] if len(columns) > 1 else []
        words += [ROLES[ext]] if len(inputs) > 1 else []
        refusal = "No" if len(columns) == 1 else "None of these"
        text = (": ".join(words) or "Yes") if names else refusal
        yield text, partial(request.choose_columns, ext, names)
    if Need("map", f"{DEPTH}={subject}") in question.text.needs:
        yield "It is the depth", partial(request.choose_columns, DEPTH, (subject,))
    for option in question.options:
        if question.kind == "unit":
            give = partial(request.give_unit, subject, option, plan.proposal.columns[subject])
            yield unit_label(UNITS[option], subject), give
        elif question.kind == "depth":
            yield f"Only {option}", partial(request.choose_columns, subject, (option,))
        elif question.kind == "sheet":
            yield option, partial(request.choose_rows, None, (option,))
        elif question.kind == "where":
            yield option or "(empty)", partial(request.choose_rows, subject, (option,))


def _numbers_as_depths(question: Question, plan: Plan, request: Request) -> list[Answer]:
    """Offered only where the import itself suggests it."""
    if Need("depth", "NAME=METRES") in question.text.needs:
        return []
    columns = (one.columns.get(name) for one in plan.selections for name in question.options)
    depths = {one.name: one.number for one in columns if one and one.number is not None}
    return [("The numbers are metres", partial(request.answers.depths.update, depths))]


def _of_question(question: Question, plan: Plan, request: Request) -> Prompt:
    hint, answers = "", list(_answers(question, plan, request))
    if question.kind == "depth":
        hint = " Each depth goes over its column."
        answers[:0] = _numbers_as_depths(question, plan, request)
    elif question.kind == "map" and not question.subject:
        hint = " Choose its role over the column."
    return Prompt(question.text + hint, answers)


def _of_problem(problem: LhfaError, request: Request) -> Prompt:
    if isinstance(problem, DateOrderError):
        orders = [
            (DATE_ORDERS[order].capitalize(), partial(setattr, request, "date_order", order))
            for order in problem.readings
        ]
        return Prompt(f"{problem.problem} Which is right?", orders)
    hints = (_WHERE_TO_ANSWER.get(need.name, "") for need in problem.needs)
    return Prompt(" ".join([str(problem), *filter(None, hints)]))


def _of_problems(study: Study, request: Request) -> Iterator[Prompt]:
    """The plan stops at the first file that is at fault, but the user should see them all."""
    problems = {str(study.problem): study.problem} if study.problem else {}
    problems |= {str(one.problem): one.problem for one in study.files.unread}
    not_text = {str(one.problem): one.source.path for one in study.files.unread if not one.is_text}
    for text, problem in problems.items():
        prompt = _of_problem(problem, request)
        if text in not_text and not problem.needs:
            remove = "Take it off the list", partial(request.remove_file, not_text[text])
            prompt = prompt._replace(answers=[remove])
        yield prompt


def prompts_of(study: Study, request: Request) -> list[Prompt]:
    """What stands in the way of the import, as far as the files go."""
    if untimed := [table.label for table in study.tables if table.label in request.untimed]:
        return [Prompt(f"{untimed[0]} has no time now. {_WHERE_TO_ANSWER['time']}")]
    prompts = list(_of_problems(study, request))
    if request.about(study.names).lone_component:
        text = f"{request.lone_component} is one component of the wind. Choose the other too."
        return [Prompt(text), *prompts]
    if plan := study.plan:
        prompts += (_of_question(question, plan, request) for question in plan.questions)
    return prompts


class Messages(QScrollArea):
    def __init__(self, answered: Action, way_to: Callable[[Need], Action | None]) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Questions, warnings and notes")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(6 * self.fontMetrics().height())  # a question and its buttons
        self._answered, self._shown = answered, list[object]()
        self._actions: list[Action] = []
        self._way_to = way_to
        self.buttons: dict[str, QPushButton] = {}
        self.lists: list[Choice] = []
        self.text = ""

    def _answer(self, number: int) -> None:
        self._actions[number]()
        self._answered()

    def _controls(self, answers: Sequence[Answer], first: int) -> list[QWidget]:
        numbered = [(words, first + i) for i, (words, _) in enumerate(answers)]
        if sum(len(words) + 4 for words, _ in numbered) <= _MOST_LETTERS:
            made = {
                words: button(literal(words), partial(self._answer, i)) for words, i in numbered
            }
            self.buttons |= made
            return list(made.values())
        choice = Choice("choose…", 30)
        choice.setAccessibleName("Answer")
        choice.offer(list(numbered), None)
        choice.activated.connect(lambda index: self._answer(first + index))
        self.lists.append(choice)
        return [choice]

    def _line(self, text: str, mark: str, role: str, controls: Sequence[QWidget] = ()) -> QFrame:
        words, frame = label(text, wrap=True), styled(QFrame(), role)
        words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        words.setMinimumWidth(1)  # else a long name with no spaces would widen every line
        body = column(words, *([row(*controls, STRETCH)] if controls else []))
        body.setSpacing(4)
        frame.setLayout(layout := row(sign := picture(mark), body, grow=body))
        layout.setAlignment(sign, Qt.AlignmentFlag.AlignTop)
        layout.setContentsMargins(8, 5 if role else 0, 6, 5 if role else 0)
        return frame

    def _notice(self, notice: Notice) -> QFrame:
        if not isinstance(notice, Caution):
            return self._line(notice, "info", "")
        line = self._line(notice, "warning", "")
        way = next(filter(None, map(self._way_to, notice.needs)), None)
        if way and (layout := line.layout()):
            link = self.buttons[notice] = styled(button("Set it", way), "link")
            layout.addWidget(link)
            layout.setAlignment(link, Qt.AlignmentFlag.AlignTop)
        return line

    def show_all(self, prompts: Sequence[Prompt], notices: Sequence[Notice]) -> None:
        """If the words are the same as before, the widgets stay, with their focus and place."""
        self._actions = [action for prompt in prompts for _, action in prompt.answers]
        shown: list[object] = [(p.text, [words for words, _ in p.answers]) for p in prompts]
        shown += notices
        if shown == self._shown:
            return
        self._shown, self.buttons, self.lists, first = shown, {}, [], 0
        self.text = "\n".join([*(prompt.text for prompt in prompts), *notices])
        lines = []
        for text, answers in prompts:
            lines.append(self._line(text, "warning", "banner", self._controls(answers, first)))
            first += len(answers)
        lines += map(self._notice, notices[:_MOST_NOTICES])
        if others := notices[_MOST_NOTICES:]:
            lines.append(self._line("\n".join(others), "info", ""))
        layout = column(*lines, STRETCH)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        refill(self, layout)
