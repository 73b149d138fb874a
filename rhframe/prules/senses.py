"""The parser's input: for each token, its senses."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from rhframe.base.bits import stable_hash
from rhframe.shallow.lattice import Entry

# Parts of speech are numbered below this, so that a set of them fits one hash value. 0 is the paper's nil.
MAX_PARTS: Final = 28


class Frame:
    """A lexical frame: what the rules read of an entry. The language fills it in, with hashed values."""

    def __init__(self, entry: Entry, part: i64) -> None:
        self.entry = entry
        self.part = part
        self.word = stable_hash(entry.word)
        self.lemma = stable_hash(entry.lemma.lower())
        self.tag = stable_hash(entry.tag)
        # Its grammatical features, the complements that it takes, and its semantic class.
        self.form: i64 = 0
        self.valence: i64 = 0
        self.kind: i64 = 0
        # If the word has several semantic classes: this one's name, and its cost over the commonest one's.
        self.sense = ""
        self.rarity: i64 = 0
        # In the commonest one's frame, the frames of the others.
        self.others: list[Frame] = []
        # Whether it marks the role of the phrase that it opens, as a preposition does.
        self.marks = False
        # The features of the heads that expect, and that prefer, a phrase which it marks or heads.
        self.expected_by = ""
        self.preferred_by = ""
        # A bit for each semantic preference that accepts it in this role.
        self.as_head = 0
        self.as_dependent = 0
        self.as_marker = 0
        self.as_sense = 0
        self.as_context = 0

    def attaches_like(self, other: Frame) -> bool:
        """Whether no local preference tells the two apart."""
        return (
            self.as_head == other.as_head
            and self.as_dependent == other.as_dependent
            and self.as_marker == other.as_marker
        )


NO_FRAME: Final = Frame(Entry("", "", "", frozenset()), 0)


class Sense:
    """One reading of a token, with what the shallow parser says of its surroundings."""

    def __init__(self, frame: Frame, position: i64) -> None:
        self.frame = frame
        self.position = position
        # What reading it costs, over the token's cheapest sense.
        self.cost: i64 = 0
        # Its chunk's category and its place in it, that chunk's first token, and that chunk's head.
        self.chunk: i64 = 0
        self.chunk_start: i64 = -1
        self.chunk_head = NO_FRAME
        # The head of the chunk after its own.
        self.ahead = NO_FRAME
        # The phrase in which it likeliest meets the word before it, with how sure that is, and the sides.
        self.join: i64 = 0
        self.join_left: i64 = 0
        self.join_right: i64 = 0
        # How many verbs follow it, roughly, and the punctuation marks before it, exactly.
        self.verbs_ahead: i64 = 0
        self.pauses: i64 = 0
        self.punctuation = False

    def read_as(self, frame: Frame) -> Sense:
        """The same token in the same surroundings, with another frame."""
        sense = Sense(frame, self.position)
        sense.cost, sense.punctuation = self.cost + frame.rarity, self.punctuation
        sense.chunk, sense.chunk_start, sense.chunk_head = self.chunk, self.chunk_start, self.chunk_head
        sense.ahead, sense.verbs_ahead, sense.pauses = self.ahead, self.verbs_ahead, self.pauses
        sense.join, sense.join_left, sense.join_right = self.join, self.join_left, self.join_right
        return sense


NO_SENSE: Final = Sense(NO_FRAME, -1)
