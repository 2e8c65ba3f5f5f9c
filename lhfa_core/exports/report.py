"""A result as one HTML file that opens offline."""

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape

from matplotlib.figure import Figure

from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import duration_text
from lhfa_core.check.timing import Coverage, coverage, coverage_rows
from lhfa_core.exports.methods_text import methods_paragraph
from lhfa_core.figures.data_check import coverage_figure
from lhfa_core.figures.look import LIGHT, save_figure
from lhfa_core.figures.views import VIEWS, all_views
from lhfa_core.results.period import records_between, rows_span, span_text
from lhfa_core.results.readout import text_rows, with_units
from lhfa_core.results.result import Result
from lhfa_core.results.summaries import quantities, summary, summary_notes
from lhfa_core.settings.config import SETTINGS, SITE, settings_in_force
from lhfa_core.settings.outputs import OUTPUTS
from lhfa_core.version import PROGRAM, __version__

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 62em; margin: 2em auto; padding: 0 1em }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.8em }
img { max-width: 100%; height: auto }
.wide { overflow-x: auto }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: .2em .7em; border-bottom: 1px solid #e2e2e2; text-align: left }
td:first-child { white-space: nowrap }
.numbers td, .numbers th { text-align: right; white-space: nowrap }
.warning { background: #fff3dc; border-left: 4px solid #e69f00; padding: .4em .8em }
@media print { img, tr { break-inside: avoid } }
"""
_COLUMNS_ACROSS = 5


def _table(rows: Iterable[Sequence[str]], kind: str = "") -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    head, *body = rows
    lines = line(head, "th") + "".join(line(row, "td") for row in body)
    return f'<div class="wide {kind}"><table>{lines}</table></div>'


def _image(figure: Figure, title: str) -> str:
    picture = io.BytesIO()
    save_figure(figure, picture, "png", dpi=130)
    return (
        f'<p><img alt="{escape(title)}" '
        f'src="data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}"></p>'
    )


def _list(items: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(item)}</li>" for item in items) + "</ul>"


def _warnings(notices: Iterable[Notice]) -> list[str]:
    return [
        f'<p class="warning"><b>Warning.</b> {escape(n)}</p>'
        for n in notices
        if isinstance(n, Caution)
    ]


def _settings(result: Result) -> list[str]:
    if result.config is None:
        return ["<h2>Site and settings</h2><p>Unknown: these results have no run record.</p>"]
    texts, place = settings_in_force(result.config), (*SITE, "longitude", "utc_offset")
    site = [(SETTINGS[name].label, texts[name]) for name in place if texts.get(name)]
    rest = [
        (SETTINGS[name].label, text) for name, text in texts.items() if text and name not in place
    ]
    return [
        "<h2>Site</h2>",
        _table([("Site", result.lake), *site]),
        "<h2>Settings</h2>",
        _table([("Setting", "Value"), *rest]),
    ]


def _coverages(result: Result) -> list[Coverage]:
    """Of the inputs in the run's period."""
    if result.config is None or result.config.period is None:
        return list(result.coverages)
    parts = (records_between(whole.series, *rows_span(result)) for whole in result.coverages)
    return [coverage(series) for series in parts if series]


def _data_check(result: Result) -> list[str]:
    parts = ["<h2>Data check</h2>"]
    if coverages := _coverages(result):
        parts.append(_table(coverage_rows(coverages)))
        parts.append(_image(coverage_figure(result.lake, coverages, LIGHT), "Coverage"))
    parts.append(_list(notice for notice in result.notices if not isinstance(notice, Caution)))
    return parts + ([_table([("Input", "SHA-256"), *result.files.items()])] if result.files else [])


def _summary(result: Result) -> list[str]:
    table = with_units(summary(result))
    period, *names = table
    parts = ["<h2>Summary</h2>", *(f"<p>{escape(note)}</p>" for note in summary_notes(result))]
    for start in range(0, len(names), _COLUMNS_ACROSS):
        heading = [period, *names[start : start + _COLUMNS_ACROSS]]
        parts += [
            _table([heading, *text_rows(table[name] for name in heading)], "numbers"),
            "<p></p>",
        ]
    return [*parts, _list(f"{code}: {OUTPUTS[code].title}" for code in quantities(result))]


def report_html(result: Result) -> str:
    title = escape(f"{result.lake or 'Lake'}: surface energy budget")
    methods, references = methods_paragraph(result)
    parts = [
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<link rel="icon" href="data:,"><title>{title}</title><style>{_STYLE}</style></head>',
        f"<body><h1>{title}</h1>",
        f"<p>{span_text(*rows_span(result))}, in {result.time.size:,} "
        f"rows of {duration_text(result.step)}. Report by {PROGRAM} {__version__}.</p>",
        *_warnings(result.notices),
        *_settings(result),
        *_data_check(result),
        "<h2>Figures</h2>",
        *(_image(figure, VIEWS[name].title) for name, figure in all_views(result)),
        *_summary(result),
        f"<h2>Methods</h2><p>{escape(methods)}</p>",
        _list(references),
        "</body></html>",
    ]
    return "\n".join(parts)
