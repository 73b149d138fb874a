"""Chunk and join labels for a dependency treebank, from a network that sees its dependencies.

There is far more open text with dependencies than with phrase trees. A corpus that has both teaches a
throwaway network how one maps to the other, which it does well, since the dependencies say nearly all.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rhframe.shallow.costs import relative_costs
from rhframe.shallow.kernel import chosen_path, network_for
from rhframe.shallow.lattice import COST_UNIT
from rhframe.shallow.model import Format1Model, Model, head_columns
from rhframe.shallow.pointers import points
from rhframe.training.chunker import Corpus, Example, Schedule, train
from rhframe.training.network import Shape
from rhframe.trees.treebank import Tree
from rhframe_english.shallow.corpora import Dependent, dependency_example, tree_example
from rhframe_english.shallow.labels import HEADS, SKIPPED

# The dependents that show what kind of phrase or clause their governor heads.
_TELLING = frozenset({"nsubj", "csubj", "expl", "mark", "case", "cop", "aux", "cc", "conj", "det"})
_POSTMODIFIERS = frozenset({"nmod", "acl", "appos", "obl", "obj", "xcomp", "ccomp", "advcl", "parataxis"})
# A label is used only if it beats the next best by this much.
_MARGIN = COST_UNIT
_SHAPE = Shape(width=96, dilations=(1, 1, 2, 1))
_HEADS = {head: labels for head, labels in HEADS.items() if not points(labels)}


def train_converter(sentences: Sequence[list[Dependent]], trees: Sequence[Tree], words: int) -> Model:
    """Learns from the sentences that one of the trees is for."""
    labels = {tuple(example.words): example.labels for example in map(tree_example, trees)}
    examples = [
        Example(_descriptions(sentence), {head: labels[key][head] for head in _HEADS})
        for sentence in sentences
        if (key := tuple(dependency_example(sentence).words)) in labels
    ]
    return train(_HEADS, _features, [Corpus(examples)], _SHAPE, Schedule(words, dropout=0.15))


def converted(sentences: Sequence[list[Dependent]], converter: Model | Format1Model) -> Iterator[Example]:
    """The sentences with their own labels, and with the converter's in the other heads where it is sure."""
    network = network_for(converter, chosen_path())
    for sentence in sentences:
        example = dependency_example(sentence)
        scores = network.scores(
            converter.embed([_features(d) for d in _descriptions(sentence)]), [len(sentence)]
        )
        labels = dict(example.labels)
        for head, columns in head_columns(converter.heads).items():
            if head not in labels:
                costs = relative_costs(scores[:, columns])
                sure = (costs < _MARGIN).sum(axis=1) == 1
                labels[head] = [
                    HEADS[head][best] if keep and tag not in SKIPPED else None
                    for best, keep, tag in zip(costs.argmin(axis=1), sure, labels["tag"], strict=True)
                ]
        yield Example(example.words, labels)


def _features(description: str) -> list[str]:
    return [f"{column}={value}" for column, value in enumerate(description.split("\t"))]


def _descriptions(sentence: list[Dependent]) -> list[str]:
    """For each token, its place in the tree and how its branch meets that of the word before it."""
    kinds = [_kind(sentence, at) for at in range(len(sentence))]
    descriptions = []
    previous: list[int] = []
    for at, word in enumerate(sentence):
        path = [at]
        while sentence[path[-1]].governor >= 0 and len(path) <= len(sentence):
            path.append(sentence[path[-1]].governor)
        meeting = next((node for node in path if node in previous), path[-1])
        left, right = _branch(previous, meeting), _branch(path, meeting)
        relations = [sentence[node].relation if node >= 0 else "" for node in (left, right)]
        side = "before" if at <= meeting else "after"
        governor = sentence[word.governor].part if word.governor >= 0 else ""
        fields = [
            word.word.lower(),
            word.tag,
            f"{word.relation} {word.governor > at}",
            f"{word.relation} {governor}",
            kinds[at],
            f"{relations[0]} {side}",
            f"{relations[1]} {side}",
            f"{relations[0]} {relations[1]} {sentence[meeting].part}",
            kinds[left] if left >= 0 else "",
            kinds[right] if right >= 0 else "",
            kinds[meeting],
            sentence[meeting].relation if previous else "first",
            sentence[right].tag if right >= 0 else "",
        ]
        descriptions.append("\t".join(fields))
        if word.tag not in SKIPPED:
            previous = path
    return descriptions


def _branch(path: list[int], meeting: int) -> int:
    """The dependent of `meeting` that a path to the root passes through, or -1."""
    return path[path.index(meeting) - 1] if meeting in path[1:] else -1


def _kind(sentence: list[Dependent], at: int) -> str:
    """A word's part of speech, and the kinds of dependents that decide its phrase's label."""
    marks = set()
    for place, word in enumerate(sentence):
        relation = word.relation.partition(":")[0]
        if word.governor == at and relation in _TELLING:
            marks.add("to" if word.tag == "TO" else relation)
        elif word.governor == at and place > at and relation in _POSTMODIFIERS:
            marks.add("more")
    return " ".join([sentence[at].part, *sorted(marks)])
