"""The public way for a backend to supply the chunker's scores, by the example in docs/plugins.md."""

import re
from dataclasses import replace

import numpy as np
import pytest

from rhframe import Parser, SetupError
from rhframe.formats import ptb
from rhframe.pipeline.pipeline import Pipeline


@pytest.fixture
def example(checkout):
    page = (checkout / "docs/plugins.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(# names/.*?)```", page, re.S)[1], names)
    return names["NamesBackend"](None, Parser().setup.packs).encoder


def parse(parser, encoder, *texts):
    pipeline = Pipeline(replace(parser.setup, encoder=encoder), parser.pipeline.options)
    return pipeline.run(parser.token_segments((text.split(), None) for text in texts))


class Changed:
    def __init__(self, encoder, change):
        self.scores = lambda words, tags: self._scores(encoder, change, words, tags)

    def _scores(self, encoder, change, words, tags):
        return [
            change(each, dict(heads)) for each, heads in zip(words, encoder.scores(words, tags), strict=True)
        ]


def test_the_encoder_decides_the_tree(parser, example):
    (sentence,) = parse(parser, example, "dogs bark loudly")
    assert ptb.write(sentence) == "(ROOT (NP (NNP dogs) (NNP bark) (NNP loudly)))\n"


def test_a_missing_or_misshapen_head_is_named(parser, example):
    for change in (lambda _, heads: {}, lambda _, heads: heads | {"tag": heads["tag"][:, 1:]}):
        with pytest.raises(
            SetupError, match=r"encoder is faulty: head 'tag' needs an array of shape \(2, 47\)"
        ):
            parse(parser, Changed(example, change), "dogs bark")


def test_a_fault_costs_one_sentence(parser, example):
    def spoil(words, heads):
        return heads | {"tag": heads["tag"] * np.nan} if "cats" in words else heads

    good, bad = parse(parser, Changed(example, spoil), "dogs bark", "cats mew")
    assert good.complete and not bad.complete and "not numbers" in bad.warnings[0]
