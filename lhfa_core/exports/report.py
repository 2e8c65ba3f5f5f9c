"""A result as one HTML file that opens offline."""

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape

from matplotlib.figure import Figure

from lhfa_core.base.notices import Caution, Notice
from lhfa_core.base.times import duration_text, stamp_text
from lhfa_core.check.timing import Coverage, coverage, coverage_rows
from lhfa_core.exports.methods_text import computed_by, methods_paragraph
from lhfa_core.figures.data_check import coverage_figure
from lhfa_core.figures.look import LIGHT, save_figure
from lhfa_core.figures.views import VIEWS, all_views
from lhfa_core.results.headline import headline
from lhfa_core.results.period import records_between, rows_span, span_text
from lhfa_core.results.readable import is_month, readable_notes, readable_summary
from lhfa_core.results.result import Result
from lhfa_core.settings.config import SETTINGS, SITE, settings_in_force
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.topics import applies
from lhfa_core.version import PROGRAM, __version__

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2933; background: #fff;
       max-width: 62em; margin: 2em auto; padding: 0 1em }
h1 { margin-bottom: 0 }
h2 { border-bottom: 1px solid #ccd2d8; margin-top: 1.8em }
img { max-width: 100%; height: auto }
small, .remark { color: #52606d; font-size: 13px }
.figures { display: flex; flex-wrap: wrap; gap: .8em; margin: 1.2em 0 }
.figures div { flex: 1 1 auto; border: 1px solid #ccd2d8; border-radius: 6px; padding: .6em .9em }
.figures b { display: block; font-size: 19px; line-height: 1.3; margin: .2em 0 }
.good b { color: #1b6e44 }
.doubtful b + small { color: #8a5300 }
.wide { overflow-x: auto; margin: 1em 0 }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: .2em .7em; border-bottom: 1px solid #e2e6ea; text-align: left }
th { white-space: pre-line; vertical-align: bottom }
td:first-child, .numbers td { white-space: nowrap }
.numbers td + td, .numbers th + th { text-align: right }
.total { font-weight: 600 }
.warning { background: #fff3dc; border-left: 4px solid #e69f00; padding: .4em .8em }
@media print { img, tr, .figures { break-inside: avoid } h2, h3 { break-after: avoid } }
"""
_COLUMNS_ACROSS = 7
_MOST_GAPS = 30  # that are listed


def _table(rows: Iterable[Sequence[str]], kind: str = "") -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        total = kind == "numbers" and tag == "td" and not is_month(cells[0])
        opening = '<tr class="total">' if total else "<tr>"
        return opening + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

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


def _key_figures(result: Result) -> str:
    cards = (
        f'<div class="{figure.tone}"><small>{escape(figure.title)}</small>'
        f"<b>{escape(figure.value)}</b><small>{escape(figure.detail)}</small></div>"
        for figure in headline(result)
    )
    return f'<div class="figures">{"".join(cards)}</div>'


def _settings(result: Result) -> list[str]:
    parts, config = ["<h2>Site, settings and files</h2>"], result.config
    if config is None:
        return [*parts, "<p>Unknown: these results have no run record.</p>"]
    texts = settings_in_force(config)
    texts |= {name: f"{texts[name]} (assumed)" for name in config.assumed}
    names = dict.fromkeys([*SITE, "longitude", "utc_offset", *texts])
    told_above = ("exclude", "assumed")
    shown = (n for n in names if n not in told_above and texts.get(n) and applies(n, texts))
    parts.append(_table([("Setting", "Value"), *((SETTINGS[n].label, texts[n]) for n in shown)]))
    return parts + ([_table([("Input", "SHA-256"), *result.files.items()])] if result.files else [])


def _coverages(result: Result) -> list[Coverage]:
    """Of the inputs in the run's period."""
    if result.config is None or result.config.period is None:
        return list(result.coverages)
    parts = (records_between(whole.series, *rows_span(result)) for whole in result.coverages)
    return [coverage(series) for series in parts if series]


def _exclusions(result: Result) -> list[str]:
    config = result.revised_config
    if config is None or not config.exclude:
        return []
    rows = (
        (one.ext, f"{one.first:%Y-%m-%d %H:%M}", f"{one.last:%Y-%m-%d %H:%M}", one.reason or "–")
        for one in config.exclude
    )
    return ["<h3>Excluded</h3>", _table([("Input", "From", "To", "Reason"), *rows])]


def _gaps(result: Result) -> list[str]:
    first, last = rows_span(result)
    every = result.filling.gaps if result.filling else ()
    if not (gaps := [gap for gap in every if gap.start < last and gap.end > first]):
        return []
    longest = sorted(gaps, key=lambda gap: gap.start - gap.end)[:_MOST_GAPS]
    rows = (
        (
            INPUTS[gap.ext].name,
            stamp_text(gap.start),
            duration_text(gap.end - gap.start),
            gap.source or f"not filled: {gap.reason}",
        )
        for gap in sorted(longest, key=lambda gap: gap.start)
    )
    title = "Gaps" if len(gaps) == len(longest) else f"The {_MOST_GAPS} longest of {len(gaps)} gaps"
    return [f"<h3>{title}</h3>", _table([("Input", "From", "Length", "Filled from"), *rows])]


def _data_check(result: Result) -> list[str]:
    parts = []
    if coverages := _coverages(result):
        parts.append(_table(coverage_rows(coverages)))
        parts.append(_image(coverage_figure(result.lake, coverages, LIGHT), "Coverage"))
    parts += [*_exclusions(result), *_gaps(result)]
    if notes := [notice for notice in result.notices if not isinstance(notice, Caution)]:
        parts += ["<h3>Notes</h3>", _list(notes)]
    return ["<h2>Data check</h2>", *parts] if parts else []


def _summary(result: Result, chart: list[str]) -> list[str]:
    parts = ["<h2>Summary</h2>", *chart]
    table = readable_summary(result)
    period, *names = table
    for start in range(0, len(names), _COLUMNS_ACROSS):
        heading = [period, *names[start : start + _COLUMNS_ACROSS]]
        rows = zip(*(table[name] for name in heading), strict=True)
        parts.append(_table([heading, *rows], "numbers"))
    return [*parts, f'<p class="remark">{escape(" ".join(readable_notes(result)))}</p>']


def report_html(result: Result) -> str:
    title = escape(f"{result.lake or 'Lake'}: surface energy budget")
    methods, references = methods_paragraph(result)
    images = {name: _image(figure, VIEWS[name].title) for name, figure in all_views(result)}
    chart = [images.pop("monthly")] if "monthly" in images else []
    parts = [
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<link rel="icon" href="data:,"><title>{title}</title><style>{_STYLE}</style></head>',
        f"<body><h1>{title}</h1>",
        f'<p class="remark">{span_text(*rows_span(result))}, in {result.time.size:,} rows of '
        f"{duration_text(result.step)}. Computed by {escape(computed_by(result))}.</p>",
        _key_figures(result),
        *_warnings(result.notices),
        *_summary(result, chart),
        "<h2>Figures</h2>",
        *images.values(),
        *_data_check(result),
        f"<h2>Methods</h2><p>{escape(methods)}</p>",
        _list(references),
        *_settings(result),
        f'<p class="remark">Report by {PROGRAM} {__version__}.</p>',
        "</body></html>",
    ]
    return "\n".join(parts)
