"""The features that the small network knows, and RoBERTa's vectors for those that are words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from rhframe_english.lexicon import load as load_lexicon
from rhframe_english.shallow.features import describe
from rhframe_english.shallow.labels import TAGS
from tokenizers import Tokenizer

from rhframe.shallow.model import Floats, Indices, feature_keys, feature_rows, given_feature
from rhframe_roberta import files

# How often a word, and any other feature, must occur in all the text to have a vector.
_WORD_COUNT, _FEATURE_COUNT = 12, 60
_COMPONENTS = 256


def write_vocabulary(sentences: Iterable[Sequence[str]], pretrained: Path, path: Path) -> None:
    """Every word that is one of RoBERTa's pieces is known, so words that no label covers have a meaning."""
    tokenizer = Tokenizer.from_file(str(pretrained / files.TOKENIZER))
    counts = Counter(word for sentence in sentences for word in sentence)
    numbers = tokenizer.get_vocab()
    whole = [
        p[1:]
        for p in sorted(numbers, key=numbers.__getitem__)
        if p[0] == "Ġ" and p[1:].isalpha() and p[1:].isascii()
    ]
    lexicon = load_lexicon([])
    totals: Counter[str] = Counter()
    # For each word's feature, its commonest spelling.
    spellings: dict[str, str] = {}
    for word in dict.fromkeys([*whole, *(word for word, count in counts.most_common() if count > 2)]):
        features = describe(lexicon, word)
        if counts[word] > counts[spellings.setdefault(features[0], word)]:
            spellings[features[0]] = word
        totals.update(dict.fromkeys(features, counts[word]))
    pieces = {f"word={word.lower()}" for word in whole}
    words = [feature for feature in spellings if feature in pieces or totals[feature] >= _WORD_COUNT]
    others = [feature for feature, total in totals.items() if total >= _FEATURE_COUNT]
    keys = np.unique(feature_keys([*words, *others, *map(given_feature, TAGS)]))

    table = files.Weights(pretrained / files.WEIGHTS, "")["embeddings.word_embeddings.weight"]
    coded = (tokenizer.encode(" " + spellings[word], add_special_tokens=False).ids for word in words)
    found = np.stack([table[ids].mean(axis=0) for ids in coded])
    found -= found.mean(axis=0)
    variances, axes = np.linalg.eigh(found.T @ found / len(found))
    vectors = np.zeros((len(keys) + 1, _COMPONENTS), np.float16)
    whitened = axes[:, -_COMPONENTS:] / np.sqrt(variances[-_COMPONENTS:])
    vectors[feature_rows(keys, feature_keys(words))] = found @ whitened
    np.savez(path, keys=keys, vectors=vectors)


class Vocabulary:
    """Row i + 1 is for keys[i], as in a model. Only the rows of words have pretrained `vectors`."""

    def __init__(self, path: Path) -> None:
        with np.load(path) as file:
            self.keys = file["keys"]
            self.vectors: Floats = file["vectors"].astype(np.float32)
        self._describe = partial(describe, load_lexicon([]))
        # The last is for a tag that is not given.
        self.given = np.append(feature_rows(self.keys, feature_keys(map(given_feature, TAGS))), 0)

    def rows(self, words: Sequence[str]) -> Indices:
        """For each word, the rows of its features. The first two may be words: itself, and its last part."""
        keys = feature_keys(feature for word in words for feature in self._describe(word))
        return feature_rows(self.keys, keys.reshape(len(words), -1))
