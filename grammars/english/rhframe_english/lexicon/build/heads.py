"""Counts which heads take which dependents in parsed sentences, for `lexicon.heads` to read."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from rhframe.shallow.table import format_table
from rhframe.trees.results import Node, Sentence, Token
from rhframe_english.lexicon.heads import AGENT, ANY, TOTAL, class_of, marker_of, part_of
from rhframe_english.postparse.shapes import CHUNKS

# A row with a smaller total says too little to be kept.
_LEAST_TOTAL = 4
_CLAUSES = ("S", "SC", "SQ", "SBARQ", "SINV")
_VERB_FORMS = {"TO": "to", "GV": "ing", "IV": "base"}

Rows = defaultdict[str, Counter[str]]


def count_heads(sentences: Iterable[Sentence]) -> Rows:
    """The rows of the table, from the sentences that have a full parse."""
    rows: Rows = defaultdict(Counter)
    for sentence in sentences:
        if sentence.complete:
            for head, dependents, parent in _heads(sentence.tree):
                _count(head, dependents, parent, sentence.tokens, rows)
    return rows


def format_heads(rows: Rows) -> str:
    """The text of the table."""
    return format_table(
        {
            key: " ".join([str(row[TOTAL]), *(f"{name}={row[name]}" for name in sorted(row) if name)])
            for key, row in rows.items()
            if row[TOTAL] >= _LEAST_TOTAL and key.isprintable()
        }
    )


def _heads(root: Node) -> Iterator[tuple[Node, list[Node], Node]]:
    """Each chunk that heads a phrase, the dependents that follow it, and the phrase that it depends on."""
    pending: list[tuple[Node, list[Node], Node]] = [(root, [], root)]
    while pending:
        node, outer, parent = pending.pop()
        if node.cat in CHUNKS:
            yield node, outer, parent
            continue
        phrases = [child for child in node.children if child.children]
        for at, child in enumerate(phrases):
            if child.fun == "CONJUNCT":
                pending.append((child, [], parent))
            elif child.head and (child.cat == node.cat or child.cat in CHUNKS):
                pending.append((child, phrases[at + 1 :] + outer, parent))
            elif child.cat not in CHUNKS:
                pending.append((child, [], node))


def _count(head: Node, dependents: list[Node], parent: Node, tokens: list[Token], rows: Rows) -> None:
    word = tokens[head.head_leaf().start]
    part = part_of(head.cat, word.tag, word.features)
    if not part or any(dependent.fun == "VCOMP" for dependent in dependents):
        return
    passive = head.cat == "PV" and tokens[parent.head_leaf().start].lemma != "have"
    lemma = word.lemma.lower()
    rows[f"{lemma}/{part}"].update(_frames(dependents, parent, tokens, part, passive))
    keys = [f"{key}/{part}" for key in (lemma, class_of(word.features), "")]
    for key in keys:
        rows[key][TOTAL] += 1
    # What follows a passive verb would follow the object of an active one.
    later = passive
    counted = not later
    for dependent in dependents:
        first, *rest = _chunks(dependent, 2)
        marker = marker_of(first.cat, [token.text.lower() for token in tokens[first.start : first.end]])
        if first.cat in ("ADV", "NEG"):
            continue
        if passive and marker == "by":
            marker = AGENT
        if tokens[dependent.start - 1].tag in (",", ":"):
            marker = marker and "," + marker
        for key in keys:
            row = rows[key + "+" * later]
            row[TOTAL] += not counted
            row.update([ANY, marker] if marker else [ANY])
        if first.cat == "P" and marker and rest:
            noun = tokens[rest[0].head_leaf().start]
            for key in ("", class_of(noun.features), noun.lemma.lower()):
                rows[f">{marker}/{key}"].update([TOTAL, part])
        later, counted = later or first.cat != "PRT", False
    for key in keys:
        rows[key + "+" * later][TOTAL] += not counted


def _chunks(phrase: Node, most: int) -> list[Node]:
    """A phrase's first chunks."""
    found: list[Node] = []
    pending = [phrase]
    while pending and len(found) < most:
        node = pending.pop()
        if node.cat in CHUNKS:
            found.append(node)
        else:
            pending += [child for child in reversed(node.children) if child.children]
    return found


def _frames(dependents: list[Node], parent: Node, tokens: list[Token], part: str, passive: bool) -> set[str]:
    frames = {"quote"} if part == "v" and _reports(parent) else set()
    has_object = passive
    for dependent in dependents:
        first = _chunks(dependent, 1)[0]
        if dependent.fun in ("OBJ", "OBJ2") and not passive:
            frames.add(dependent.fun.lower())
            has_object = True
        elif dependent.fun == "PRED" or (
            dependent.fun == "XCOMP" and dependent.cat.startswith(("ADJP", "GNP"))
        ):
            frames.add("passive-pred" if passive else "pred")
        elif dependent.fun not in ("CCOMP", "XCOMP", "NCOMP", "AMOD"):
            continue
        elif dependent.cat.startswith("VP"):
            form = _VERB_FORMS.get(first.cat, "")
            if form == "to":
                frames.add("passive-to" if passive else "obj-to" if has_object else "to")
            elif form == "ing":
                frames.add(form)
        elif dependent.fun == "XCOMP":
            predicate = _chunks(dependent.head_child(), 1)[0]
            frames.add("subj-" + _VERB_FORMS.get(predicate.cat, "pred"))
        elif dependent.cat in _CLAUSES and dependent.penn[:1] != ("SBAR",):
            frames.add("quote")
        elif dependent.cat in _CLAUSES or tokens[first.start].lemma == "that":
            frames.add("obj-that" if has_object else "that")
        elif dependent.fun == "CCOMP":
            frames.add("wh")
    if passive and not frames:
        return {"obj"}
    return frames or ({"none"} if part == "v" else set())


def _reports(clause: Node) -> bool:
    """Whether a clause has a quotation before its verb."""
    return clause.cat in _CLAUSES and any(child.fun == "CCOMP" for child in clause.children)
