"""The columns that a user means by a name or a number."""

from collections.abc import Iterable, Sequence

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import quoted, suggestion
from lhfa_core.importing.questions import Columns, some_of
from lhfa_core.importing.selection import Selection


def _column_names(selections: Iterable[Selection]) -> list[str]:
    return list(dict.fromkeys(name for selection in selections for name in selection.columns))


def _matches(text: str, selections: Sequence[Selection]) -> list[str]:
    names, wanted = _column_names(selections), text.strip().lower()
    numbered = [
        name
        for selection in selections
        for name, column in selection.columns.items()
        if wanted == str(column.index + 1) and not column.variable
    ]
    return (
        [name for name in names if name == text]
        or [name for name in names if name.lower() == wanted]
        or list(dict.fromkeys(numbered))
        or [name for name in names if name.lower().startswith((f"{wanted},", f"{wanted} ("))]
    )


def _no_such_column(text: str, selections: Sequence[Selection]) -> LhfaError:
    for download in (selection.download for selection in selections):
        long, layout = download.long, download.layout
        if long and text.strip().lower() in (layout.name(long.value).lower(), str(long.value + 1)):
            return LhfaError(
                f"{download.label} has a row for each {layout.name(long.variable)}, so "
                f"{layout.name(long.value)} holds several quantities. Choose one by its name: "
                f"{some_of(download.variables)}."
            )
    hint = suggestion(text, _column_names(selections))
    return LhfaError(f"No column of numbers is called {quoted(text)}. {hint}")


def columns_called(text: str, selections: Sequence[Selection]) -> Columns:
    """The columns that a user means by a name, a number, or several of those between commas."""
    if text.strip().lower() in ("", "none"):
        return ()
    parts, found = text.split(","), list[str]()
    while parts:  # a name may have commas of its own, so the longest run of parts is tried first
        runs = ((n, _matches(",".join(parts[:n]), selections)) for n in range(len(parts), 0, -1))
        count, matches = next((run for run in runs if run[1]), (1, []))
        if not matches:
            raise _no_such_column(parts[0], selections)
        if len(matches) > 1:
            name = quoted(",".join(parts[:count]))
            raise LhfaError(f"{name} fits {' and '.join(matches)}. Give the full name.")
        parts, found = parts[count:], found + matches
    return tuple(found)
