"""The first way of training: from gold trees."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from rhframe.base.errors import InputError
from rhframe.base.files import read_text
from rhframe.base.limits import SENTENCE_TOKENS
from rhframe.evaluation.attachment import AttachmentScores
from rhframe.plugins.specs import ShallowParser
from rhframe.prules.engine import Engine, Language
from rhframe.prules.senses import Sense
from rhframe.prules.states import Configuration
from rhframe.text.given import from_tokens
from rhframe.training.prules.derivation import uncrossed
from rhframe.training.prules.examples import RelationExamples, RuleExamples
from rhframe.training.prules.learner import Learner
from rhframe.training.sampling import evenly
from rhframe.trees import conllu, treebank
from rhframe.trees.conllu import Dependencies

EPOCHS = 4

_RULE_RATE = 0.1
_RELATION_RATE = 0.3
# A feature needs this many occurrences, and then a weight of this many units, to be kept.
_LEAST_COUNT = 4
_LEAST_WEIGHT = 2
_BATCH = 200
_COST_SAMPLE = 200


def read_trees(path: Path, language: Language, encoding: str | None = None) -> list[Dependencies]:
    """The sentences of a CoNLL-U or Penn Treebank file, or of a folder of them."""
    golds: list[Dependencies] = []
    for file in treebank.treebank_files(path, conllu.SUFFIXES + treebank.SUFFIXES):
        text = read_text(file, encoding)
        if conllu.is_conllu(text):
            golds += conllu.parse_conllu(text, str(file))
        else:
            golds += map(language.dependencies, treebank.parse_trees(text, str(file)))
    golds = [gold for gold in golds if 0 < len(gold.words) <= SENTENCE_TOKENS]
    if not golds:
        raise InputError(
            f"{path} holds no tree of 1 to {SENTENCE_TOKENS} tokens. Give a CoNLL-U or Penn Treebank file."
        )
    return golds


def read_senses(
    engine: Engine, shallow: ShallowParser, sentences: Sequence[Sequence[str]]
) -> Iterator[list[list[Sense]]]:
    """The parser's input for each list of tokens, with the shallow parser's own tags."""
    for start in range(0, len(sentences), _BATCH):
        segments = [from_tokens(tokens, None) for tokens in sentences[start : start + _BATCH]]
        yield from map(engine.reader.words, shallow.lattices(segments))


def learn_from_trees(
    engine: Engine, shallow: ShallowParser, golds: Sequence[Dependencies], epochs: int = EPOCHS
) -> None:
    """Train the engine further, on the rules that derive each tree."""
    model = engine.model
    rules, links = RuleExamples(engine.semantics, model.semantic), RelationExamples()
    for gold, words in zip(golds, read_senses(engine, shallow, [gold.words for gold in golds]), strict=True):
        senses, heads = list(map(_tagged, words, gold.tags)), uncrossed(gold.heads)
        rules.add_tree(words, senses, heads)
        links.add_tree(senses, heads, [_number(name, model.names) for name in gold.relations])
    tables = []
    for examples, learner in (
        (rules, Learner(model.rules, _RULE_RATE, astray=True)),
        (links, Learner(model.relations, _RELATION_RATE, astray=False)),
    ):
        learner.admit(examples, _LEAST_COUNT)
        learner.learn(examples, epochs)
        tables.append(learner.table(_LEAST_WEIGHT))
    engine.use(replace(model, rules=tables[0], relations=tables[1]))
    finals = list(_best_readings(engine, shallow, evenly(golds, _COST_SAMPLE)))
    word_cost = sum(int(final.cost) for final in finals) / sum(int(final.position) for final in finals)
    engine.use(replace(engine.model, word_cost=round(word_cost)))


def _tagged(senses: list[Sense], tag: str) -> Sense:
    return next((sense for sense in senses if sense.frame.entry.tag == tag), senses[0])


def _number(relation: str, names: tuple[str, ...]) -> int:
    return next((names.index(name) for name in (relation, relation.partition(":")[0]) if name in names), 1)


def _best_readings(
    engine: Engine, shallow: ShallowParser, golds: Sequence[Dependencies]
) -> Iterator[Configuration]:
    for words in read_senses(engine, shallow, [gold.words for gold in golds]):
        yield next(iter(engine.search(words).next_reading, None))


def measure(engine: Engine, shallow: ShallowParser, golds: Sequence[Dependencies]) -> AttachmentScores:
    """The scores on gold tokens, with the shallow parser's own tags."""
    score = AttachmentScores()
    for gold, final in zip(golds, _best_readings(engine, shallow, golds), strict=True):
        score.add(gold, *engine.links(final))
    return score
