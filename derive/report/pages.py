"""Arranges results for the templates: what is wrong comes first."""

import functools
import importlib.metadata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import jinja2

from derive.auditing.findings import Audit
from derive.catalogue import Entry
from derive.model.claims import Derivation
from derive.model.figures import Figure
from derive.model.formula import Formula
from derive.model.result import VERDICTS, Result, Run
from derive.model.sources import Source
from derive.report.mathml import prose, typeset
from derive.report.plots import audit_panels, image_of, witness_panel
from derive.text import at_point, tally, witness_line
from derive.writing import formula_latex


@dataclass
class _Card:
    """One result, with what it is filtered by, and the results that correct it."""

    result: Result
    origin: str
    step: str | None
    corrections: list["_Card"] = field(default_factory=list)


def run_page(run: Run, title: str, entries: Sequence[Entry] = ()) -> str:
    """`entries` are those that the run checked: their papers, derivations and figures."""
    cards = _cards(run, entries)
    wrong = [card for card in cards if not card.result.as_expected and card.result.verdict != "skipped"]
    errata = [card for card in cards if card.result.as_expected and card.result.expected == "refuted"]
    shown_beside = {id(correction) for card in wrong + errata for correction in card.corrections}
    holding = [card for card in cards if card.result.as_expected and card.result.expected == "holds"]
    sections = {
        "Needs attention": sorted(wrong, key=lambda card: VERDICTS.index(card.result.verdict)),
        "Errata": errata,
        "Holds": [card for card in holding if id(card) not in shown_beside],
        "Skipped": [card for card in cards if card.result.verdict == "skipped"],
    }
    figures = [_drawn(entry) for entry in entries if isinstance(entry, Figure)]
    origins = sorted({card.origin for card in cards} - {""})
    return _render("run.html", title=title, run=run, sections=sections, figures=figures, origins=origins)


def audit_page(audit: Audit, formula: Formula) -> str:
    panels = [(panel, image_of(panel)) for panel in audit_panels(audit)]
    return _render(
        "audit.html",
        title=f"derive audit: {audit.id}",
        audit=audit,
        latex=formula_latex(formula),
        panels=panels,
    )


def run_fragment(run: Run) -> str:
    return _render("notebook.html", run=run, audit=None)


def audit_fragment(audit: Audit) -> str:
    return _render("notebook.html", run=None, audit=audit)


def _cards(run: Run, entries: Sequence[Entry]) -> list[_Card]:
    by_id = {entry.id: entry for entry in entries}
    cards = []
    for result in run.results:
        parent, _, last = (result.id or "").rpartition(".")
        entry = by_id.get(result.id or "") or by_id.get(parent)
        step = f"Step {last} of {len(entry.steps)}" if isinstance(entry, Derivation) else None
        cards.append(_Card(result, result.file or _origin(entry), step))
    printed = {card.result.id: card for card in cards}
    for card in cards:
        if card.result.corrects and card.result.corrects in printed and card.result.as_expected:
            printed[card.result.corrects].corrections.append(card)
    return cards


def _origin(entry: Entry | None) -> str:
    source = entry and entry.source
    return source.paper.authors if isinstance(source, Source) else source or ""


def _drawn(figure: Figure) -> dict[str, Any]:
    drawn = {"figure": figure, "origin": _origin(figure), "panels": [], "error": None}
    try:
        return drawn | {"panels": [(panel, image_of(panel)) for panel in figure.draw()]}
    except Exception as error:  # a catalogue's own code, whose fault must not cost the report
        return drawn | {"error": f"{type(error).__name__}: {error}"}


def _render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(context)


@functools.cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("derive.report", "assets"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    functions = (at_point, image_of, prose, tally, typeset, witness_line, witness_panel)
    environment.globals.update({function.__name__: function for function in functions})
    environment.globals["version"] = importlib.metadata.version("derive-verifier")
    return environment
