"""Carries what spaCy knows of a sentence over to a segment."""

from __future__ import annotations

from bisect import bisect_left

from rhframe_english import backends
from spacy.tokens import Span

from rhframe.text.segment import Segment


def copy_annotations(sentence: Span, segment: Segment) -> None:
    """The segment's tokens are those of the sentence that are not white space."""
    words = [token for token in sentence if not token.is_space]
    backends.give_tags(segment, [word.tag_ for word in words], [word.lemma_ for word in words])
    places = [word.i for word in words]

    def placed(label: str, span: Span) -> tuple[str, int, int]:
        return label, bisect_left(places, span.start), bisect_left(places, span.end)

    segment.entities = backends.entity_classes(placed(entity.label_, entity) for entity in sentence.ents)
    if sentence.doc.has_annotation("DEP") and sentence.vocab.get_noun_chunks is not None:
        # Asking the sentence for its chunks would search the whole document each time.
        chunks = sentence.vocab.get_noun_chunks(sentence)
        spans = (sentence.doc[start:end] for start, end, _ in chunks)
        segment.chunks = [placed("WHNP" if span[0].tag_.startswith("W") else "NP", span) for span in spans]
