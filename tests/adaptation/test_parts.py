from random import Random

import numpy as np
import pytest
from rhframe_english import lexicon
from rhframe_english.adaptation.labels import from_example
from rhframe_english.adaptation.words import abbreviation_file, rule_file
from rhframe_english.shallow.corpora import tree_example
from rhframe_english.shallow.labels import HEADS

from rhframe import Parser
from rhframe.errors import RhError
from rhframe.shallow.model import LSTM
from rhframe.text.abbreviations import Abbreviations
from rhframe.text.given import from_tokens
from rhframe.training import chunker
from rhframe.training.adaptation.folder import MODEL, PackFolder
from rhframe.training.adaptation.sample import most_doubtful, sample, size
from rhframe.training.network import Shape
from rhframe.trees.treebank import parse_trees

(TREE,) = parse_trees(
    "(ROOT (S (NP (DT The) (NN zorblat) (NNS levels)) (VP (VBD fell) (ADVP (RB fast))) (. .)))"
)


def sentences(count):
    random, words = (
        Random(0),
        ["the", "old", "court", "saw", "that", "people", "with", "dogs", "were", "late"],
    )
    return [random.sample(words, random.randint(6, 10)) for _ in range(count)]


def test_the_sample_is_bounded_and_ignores_order_and_repeats(parser):
    text = sentences(2000)
    found, again = (sample(map(from_tokens, t), 5000, parser.setup.grammar) for t in (text, text[::-1] * 2))
    assert 4900 < size(found.everything) <= 5000
    assert (found.prose, found.aside) == (again.prose, again.aside)
    assert found.aside and not set(map(tuple, found.aside)) & set(map(tuple, found.prose))


def test_doubt_raises_the_odds_of_being_labelled():
    chosen = most_doubtful(sentences(2000), 1000, lambda batch: [3 if "old" in w[:5] else 1 for w in batch])
    assert size(chosen) <= 1000
    assert 0.8 < np.mean(["old" in words[:5] for words in chosen]) < 1


def test_words_and_terms_are_learned_but_no_whole_sentence(write_pack):
    rules = rule_file([TREE] * 6, [], lexicon.load([]))
    assert "word zorblat => NN" in rules and "multiword zorblat levels => _" in rules
    assert "multiword" not in rule_file([TREE] * 6, [["Zorblat", "levels", "."]], lexicon.load([]))
    assert "zorblat" not in rule_file([TREE] * 2, [], lexicon.load([]))
    pack = write_pack()
    (pack / "shallow").mkdir()
    (pack / "shallow/adapted.rules").write_text(rules)
    assert Parser(packs=[pack]).parse("They will zorblat it.")[0].tokens[2].tag == "NN"


def test_an_abbreviation_is_a_word_that_hardly_lacks_its_stop():
    text = [["See", "Subd.", "4", "of", "Qux.", "5", "and", "Qux", "there", "."]] * 8
    assert abbreviation_file(text, Abbreviations([])).splitlines()[1:] == ["Subd."]


def test_only_unedited_files_of_an_earlier_run_are_replaced(tmp_path):
    output, told = tmp_path / "My Notes", []
    output.mkdir()
    (output / "README.md").write_text("mine")
    PackFolder(output).publish({MODEL: b"1", "abbreviations.txt": b"a."}, [], told.append)
    home = output / "rhframe_my_notes"
    (home / "abbreviations.txt").write_text("edited.")
    assert {file.name for file in PackFolder(output).draft().rglob("*")} == {
        "pack.toml",
        "__init__.py",
        "abbreviations.txt",
    }
    for content in (b"b.", b"c."):
        PackFolder(output).publish({MODEL: b"2", "abbreviations.txt": content}, [], told.append)
    found = [
        (home / name).read_text()
        for name in ("../README.md", MODEL, "abbreviations.txt", "abbreviations.txt.new")
    ]
    assert found == ["mine", "2", "edited.", "c."] and "abbreviations.txt.new" in told[0]
    (home / MODEL).write_text("from rh train")
    with pytest.raises(RhError, match="would be lost"):
        PackFolder(output)


@pytest.mark.parametrize(
    ("record", "message"), [("format = 2", "Upgrade"), ("format = 1", "damaged"), ("[", "damaged")]
)
def test_an_unreadable_record_is_refused(record, message, write_pack):
    pack = write_pack()
    (pack / "adapted.toml").write_text(record)
    with pytest.raises(RhError, match=message):
        PackFolder(pack)


def trained(example, file, **more):
    schedule = chunker.Schedule(600, batch=30)
    corpora = [chunker.Corpus([example] * 9)]
    chunker.train(HEADS, lambda word: [word], corpora, Shape(8, 16, (1, LSTM)), schedule, **more).save(file)
    with np.load(file) as arrays:
        return np.concatenate([arrays[name].ravel() for name in arrays if name.startswith("weights")]).astype(
            int
        )


def test_certain_costs_teach_what_labels_do(tmp_path):
    hard, soft = (
        trained(each, tmp_path / "m") for each in (tree_example(TREE), from_example(tree_example(TREE)))
    )
    assert abs(hard - soft).mean() < 0.1


def test_training_goes_on_from_a_checkpoint_as_if_it_had_not_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(chunker, "_SECONDS_BETWEEN_CHECKPOINTS", -1)
    example, checkpoint, seen = from_example(tree_example(TREE)), tmp_path / "checkpoint", []

    def stop(done, total, loss):
        if 2 * done > total:
            raise KeyboardInterrupt

    checkpoint.write_text("damaged")
    with pytest.raises(KeyboardInterrupt):
        trained(example, tmp_path / "m", progress=stop, checkpoint=checkpoint)
    resumed = trained(
        example, tmp_path / "m", progress=lambda done, *_: seen.append(done), checkpoint=checkpoint
    )
    assert seen[0] > 300 and (resumed == trained(example, tmp_path / "m")).all()
