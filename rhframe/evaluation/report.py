"""An evaluation as text for people, and as data for programs."""

from __future__ import annotations

from rhframe.evaluation.evaluate import Evaluation

VERSION = 1

_BRACKETINGS = {
    "labelled": "Labelled",
    "unlabelled": "Unlabelled",
    "texttree": "TextTree",
    "reachable": "Best reachable",
}
_MEASURES = ("precision", "recall", "f1", "exact")
_LINES = {
    "sentences": "Sentences          {sentences}",
    "coverage": "Fully parsed       {coverage:.2f}%",
    "ties_mean": "Best parses        mean {ties_mean:.2f}, median {ties_median:g}",
    "tagging": "Tags right         {tagging:.2f}%",
    "words_per_second": "Speed              {words_per_second:,} words a second of CPU time",
}
_LABELS_SHOWN = 12


def as_data(evaluation: Evaluation) -> dict[str, object]:
    """What `rh eval --json` prints."""
    breakdown = evaluation.breakdown
    return {
        "version": VERSION,
        **evaluation.figures(),
        "by_kind": breakdown.by_kind(),
        "by_label": breakdown.by_label(),
    }


def as_text(evaluation: Evaluation) -> str:
    """What `rh eval` prints."""
    figures = evaluation.figures()
    parts = ["\n".join(line.format(**figures) for name, line in _LINES.items() if name in figures)]
    brackets = {
        title: {measure: figures[f"{name}_{measure}"] for measure in _MEASURES}
        for name, title in _BRACKETINGS.items()
        if f"{name}_f1" in figures
    }
    for title, name in (
        ("Labelled", "crossing"),
        ("Unlabelled", "crossing"),
        ("TextTree", "texttree_crossing"),
    ):
        if title in brackets:
            brackets[title]["crossing"] = figures[name]
    labels = [
        item for item in evaluation.breakdown.by_label().items() if item[1]["missing"] or item[1]["extra"]
    ]
    tables = {
        "Brackets": brackets,
        "Errors by kind": evaluation.breakdown.by_kind(),
        "Errors by label": dict(labels[:_LABELS_SHOWN]),
    }
    return "\n\n".join(parts + [_table(title, rows) for title, rows in tables.items() if rows])


def _table(title: str, rows: dict[str, dict[str, float]]) -> str:
    columns = ["F1" if column == "f1" else column for column in next(iter(rows.values()))]
    lines = [f"{title:22}" + "".join(f"{column:>11}" for column in columns)]
    for name, row in rows.items():
        cells = (f"{value:11.2f}" if isinstance(value, float) else f"{value:11}" for value in row.values())
        lines.append(f"  {name:20}" + "".join(cells))
    return "\n".join(lines)
