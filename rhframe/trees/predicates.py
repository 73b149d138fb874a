"""What a sentence says: who does what, to what."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from rhframe.trees.phrases import Phrase


@dataclass(repr=False)
class Predicate:
    """A verb and its arguments. A passive is turned round: `subject` is its agent, if the text names one."""

    verb: Phrase
    subject: Phrase | None = None
    # The indirect object first.
    objects: list[Phrase] = field(default_factory=list)
    complements: list[Phrase] = field(default_factory=list)
    prepositional_phrases: list[Phrase] = field(default_factory=list)
    particle: Phrase | None = None
    negated: bool = False
    modal: str | None = None
    voice: Literal["active", "passive"] = "active"
    # Those arguments that stand elsewhere in the sentence, and are only understood with this verb.
    implied: list[Phrase] = field(default_factory=list)

    def __repr__(self) -> str:
        words = filter(None, (self.modal, "not" * self.negated, self.lemma))
        arguments = [self.subject, *self.objects, *self.complements, *self.prepositional_phrases]
        return f"<{' '.join(words)}({', '.join(repr(one and one.text) for one in arguments)})>"

    @property
    def lemma(self) -> str:
        """The verb's lemma, with its particle: "give up"."""
        return self.verb.head.lemma + (f" {self.particle.text.lower()}" if self.particle else "")

    def to_dict(self) -> dict[str, str | int | bool]:
        """Plain values, as in a row of `--format csv`. Several phrases are joined by a bar."""
        return {
            "start": self.verb.start_char,
            "subject": self.subject.text if self.subject else "",
            "verb": self.verb.text,
            "lemma": self.lemma,
            "objects": _joined(self.objects),
            "complements": _joined(self.complements),
            "prepositional_phrases": _joined(self.prepositional_phrases),
            "negated": self.negated,
            "modal": self.modal or "",
            "voice": self.voice,
            "sentence": self.verb.sentence.text,
        }


def _joined(phrases: list[Phrase]) -> str:
    return " | ".join(phrase.text for phrase in phrases)
