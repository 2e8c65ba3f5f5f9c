"""The model under any order of what a user, and other programs, can do to a lake."""

import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from lhfa_core.base.errors import LhfaError
from lhfa_core.lake.finding import lakes_at
from lhfa_core.lake.hfx import hfx_bytes
from lhfa_core.lake.restoring import restore
from lhfa_core.run import run_lake
from lhfa_core.storage import history
from lhfa_core.storage.results_file import results_text
from lhfa_gui.model import runs
from lhfa_gui.model.document import Document
from tests.support import config

LAKES = st.sampled_from(["North", "South"])
READINGS = {"wtr": 15, "wnd": 4, "airT": 12, "rh": 70, "sw": 100, "pres": 950, "lw": 300}
EDITS = {
    "wind_height": ["2", "3", "3.0", "high"],
    "method": ["original", "revised"],
    "outputs": ["Qe", "Qe, Qlnet", "wTemp"],
    "altitude": ["0", "900"],
    "scheme": ["zeng", "foken"],
    "write": ["Y", "N"],
    "ice": ["", "none", "2021-05-01 to 2021-05-20"],
}


def records(value):
    return "".join(f"2021-06-01 {hour}:00\t{value}\n" for hour in (10, 11, 12)).encode()


class Lakes(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder, self.foreign, self.count = Path(tempfile.mkdtemp()), {}, 0
        for name in ("North", "South"):
            for ext in ("wtr", "wnd", "airT", "rh", "sw"):
                self.write_outside(f"{name}.{ext}", records(READINGS[ext]))
            self.write_hfx(name, 2)
        self.document = Document()
        self.switch_lake("North")
        self.publish()

    def teardown(self):
        shutil.rmtree(self.folder)

    def write_outside(self, name, content):
        """What another program overwrites, it has destroyed itself."""
        path = self.folder / name
        if path.exists():
            self.foreign.pop(path.read_bytes(), None)
        path.write_bytes(content)
        self.foreign[content] = name

    def write_hfx(self, lake, height):
        self.count += 1
        text = hfx_bytes(lake, config(outputs="Qe, Qlnet", wind_height=height))
        self.write_outside(f"{lake}.hfx", text + b"# note %d" % self.count)

    @contextmanager
    def undoable(self):
        document, before = self.document, self.document.draft
        yield
        if (after := document.draft) != before:
            document.undo()
            assert document.draft == before
            document.redo()
            assert document.draft == after

    def follow_the_disk(self):
        """What the window's timer and worker do."""
        document = self.document
        if document.disk and document.disk.has_changed:
            document.look()
        if path := document.results_to_read():
            document.take_run(runs.read(path))

    @rule(name=LAKES)
    def switch_lake(self, name):
        self.document.open(lakes_at(self.folder / f"{name}.wtr")[0])

    @rule()
    def close_and_start_again(self):
        name, self.document = self.document.lake.name, Document()
        self.switch_lake(name)

    @rule(data=st.data(), name=st.sampled_from(list(EDITS)))
    def edit(self, data, name):
        with self.undoable():
            self.document.change({name: data.draw(st.sampled_from(EDITS[name]))})

    @rule(hour=st.sampled_from([10, 11]), removing=st.booleans())
    def exclude(self, hour, removing):
        period = f"wnd 2021-06-01 {hour}:00 to 2021-06-01 {hour}:30"
        with self.undoable():
            self.document.exclude(**{"remove" if removing else "add": period})

    @rule(existing=st.booleans(), keep_typed=st.booleans())
    def tick(self, existing, keep_typed):
        with self.undoable():
            self.document.load(existing, keep_typed)

    @rule(back=st.integers(1, 3), forward=st.integers(0, 3))
    def undo_and_redo(self, back, forward):
        """Redo retraces what undo did, whatever has happened since the changes were made."""
        document, trail = self.document, []
        for _ in range(min(back, len(document.steps.done))):
            trail.append(document.draft)
            document.undo()
        for draft in trail[::-1][:forward]:
            document.redo()
            assert not document.draft.changes_since(draft)

    @rule()
    def publish(self):
        document = self.document
        document.change({"plot": "N"})
        try:
            document.save_settings()
            document.take_run(runs.computed(document.disk, document.draft.config))
        except LhfaError:
            return
        assert document.is_current(document.run) and not document.settings.typed
        if document.draft.config.write:
            self.save()

    @precondition(lambda self: self.document.unsaved_run)
    @rule()
    def save(self):
        if run := self.document.unsaved_run:
            saved = runs.saved(run, self.document.lake, self.folder)
            self.document.mark_saved(run, self.folder, saved.sha256)
        assert "the results" not in self.document.unsaved()

    @precondition(lambda self: self.document.history.entries())
    @rule(oldest=st.booleans())
    def restore_an_entry(self, oldest):
        restore(self.document.history.entries()[-1 if oldest else 0], self.document.lake)

    @rule(ext=st.sampled_from(list(READINGS)), change=st.sampled_from([0, 1, "NaN", "removed"]))
    def change_an_input_outside(self, ext, change):
        name = f"{self.document.lake.name}.{ext}"
        value = READINGS[ext] + change if change in (0, 1) else "NaN"
        self.write_outside(name, records(value))
        if change == "removed" and ext != "wtr":
            self.foreign.pop(records(value))
            (self.folder / name).unlink()

    @rule(height=st.sampled_from([2, 5]))
    def change_the_hfx_outside(self, height):
        typed = self.document.settings.typed
        self.write_hfx(self.document.lake.name, height)
        self.follow_the_disk()
        assert all(self.document.draft.texts[name] == typed[name] for name in typed.keys() & EDITS)

    @rule()
    def run_matlab(self):
        self.count += 1
        content = b"DateTime\tQe\n2021-06-01 10:00\t%d\n" % self.count
        self.write_outside(f"{self.document.lake.name}_results.txt", content)

    @invariant()
    def current_results_equal_a_fresh_run(self):
        self.follow_the_disk()
        document, run = self.document, self.document.shown
        if run and document.is_current(run):
            lake = lakes_at(self.folder / f"{document.lake.name}.wtr")[0]
            fresh = run_lake(lake, document.draft.config)
            assert list(results_text(run.result)) == list(results_text(fresh))

    @invariant()
    def saved_results_are_on_the_disk(self):
        if (run := self.document.run) and not run.was_read and self.document.is_saved(run):
            assert run.path.read_bytes() == b"".join(results_text(run.result))

    @invariant()
    def nothing_that_others_wrote_is_lost(self):
        files = filter(Path.is_file, self.folder.rglob("*"))
        assert self.foreign.keys() <= {file.read_bytes() for file in files}


def test_the_document_under_any_order_of_events(monkeypatch):
    monkeypatch.setattr(history, "OWN_KEPT", 1)  # so that short sequences reach the pruning
    run_state_machine_as_test(Lakes, settings=settings(max_examples=15, stateful_step_count=30))
