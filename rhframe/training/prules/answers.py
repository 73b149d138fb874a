"""The second way of training: from being told whether a reading is right."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from rhframe.plugins.specs import ShallowParser
from rhframe.prules.engine import Engine
from rhframe.prules.senses import Sense
from rhframe.prules.states import Configuration
from rhframe.training.prules.examples import ASTRAY, RuleExamples
from rhframe.training.prules.learner import Learner
from rhframe.training.prules.trees import read_senses
from rhframe.trees.conllu import Dependencies

TRIES = 10

# The most derivations to look through for each try.
_DERIVATIONS = 5
_RATE = 0.1
# One wrong link makes a reading wrong, so its punishment is small, and is shared among the words. Otherwise
# long sentences, which are seldom right, would wear the right rules down.
_PUNISHMENT = -0.1

# Says whether a final state is right, or None to pass over the sentence.
Feedback = Callable[[Configuration], bool | None]


class Pupil:
    """Changes an engine's rule weights after each sentence. The choice of relations stays as it is."""

    def __init__(self, engine: Engine, tries: int = TRIES) -> None:
        self._engine = engine
        self._tries = tries
        self._learner = Learner(engine.model.rules, _RATE, astray=True)
        self.right = 0
        self.wrong = 0

    def __str__(self) -> str:
        return f"{self.right:,} right and {self.wrong:,} wrong answers"

    def study(self, words: list[list[Sense]], judge: Feedback) -> None:
        """Offer readings, best first, until one is right or the tries are used up."""
        engine = self._engine
        search = engine.search(words)
        rewarded, punished = (RuleExamples(engine.semantics, engine.model.semantic) for _ in range(2))
        offered: list[list[int]] = []
        for final in islice(iter(search.next_reading, None), _DERIVATIONS * self._tries):
            # Nobody is asked twice about readings that differ only in tags or punctuation.
            heads = [
                head for head, senses in zip(final.heads(), words, strict=True) if not senses[0].punctuation
            ]
            if heads in offered:
                continue
            offered.append(heads)
            answer = judge(final)
            if answer is None:
                break
            if answer:
                self.right += 1
                rewarded.add_derivation(final, words)
                path = set(final.path())
                for state in search.expanded:
                    # The rule that led here was tried and did not contribute.
                    if state not in path and state.before in path:
                        rewarded.add(state, words, ASTRAY)
                break
            self.wrong += 1
            punished.add_derivation(final, words)
            if len(offered) == self._tries:
                break
        self._learner.admit(rewarded, 1)
        self._learner.learn(rewarded)
        self._learner.learn(punished, bonus=_PUNISHMENT / len(words))
        engine.use(replace(engine.model, rules=self._learner.table()))

    def study_gold(self, shallow: ShallowParser, golds: Sequence[Dependencies]) -> None:
        """Take the answers from gold trees, of which nothing else is seen."""
        inputs = read_senses(self._engine, shallow, [gold.words for gold in golds])
        for gold, words in zip(golds, inputs, strict=True):
            self.study(words, partial(_has_gold_heads, gold))


def _has_gold_heads(gold: Dependencies, final: Configuration) -> bool:
    links = zip(final.heads(), gold.heads, gold.relations, strict=True)
    return all(head == right or relation == "punct" for head, right, relation in links)
