"""How a backend supplies the chunker's scores, in place of the network that the packs ship."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Encoder(Protocol):
    """What a backend may hold as its attribute `encoder`."""

    def scores(
        self, words: Sequence[Sequence[str]], tags: Sequence[Sequence[str]]
    ) -> Sequence[Mapping[str, NDArray[Any]]]:
        """For each sentence and each of the grammar's heads, a row for each word and a column for each label.

        Scores are logits in nats. No sentence is empty. `tags` has the tags that are settled, and "" for the
        others. A sentence comes again if a rule then overrules one of its tags.
        """
