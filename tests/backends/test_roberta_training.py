"""The code that rebuilds the roberta chunker and distils it, run for a few steps with the real libraries."""

from random import Random

import numpy as np
import pytest

pytest.importorskip("rhframe_roberta")
pytest.importorskip("peft")

import torch
from rhframe_english.adaptation import alterations, labels
from rhframe_english.shallow.corpora import tree_example
from rhframe_english.shallow.labels import HEADS
from rhframe_roberta import design, files
from rhframe_roberta.distillation import recipes
from rhframe_roberta.distillation.batches import Batches, Corpus
from rhframe_roberta.distillation.labels import read_shards, write_shards
from rhframe_roberta.distillation.student import Student
from rhframe_roberta.distillation.vocabulary import Vocabulary
from rhframe_roberta.encoder import RobertaEncoder
from rhframe_roberta.pieces import Pieces
from rhframe_roberta.training.alterations import without
from rhframe_roberta.training.loop import optimise
from rhframe_roberta.training.network import Network
from safetensors.torch import load_file

from rhframe.shallow.costs import NumpyCosts
from rhframe.shallow.model import LSTM, feature_keys, head_columns
from rhframe.shallow.network import NumpyNetwork
from rhframe.training.network import Shape
from rhframe.trees.treebank import parse_trees

pytestmark = pytest.mark.slow

SLEPT = "(S (PP (IN After) (NP (NN lunch))) (, ,) (NP (PRP we)) (VP (VBD slept) (PP (IN on) (NP (NN deck)))))"
RAINED = "(S (NP (PRP it)) (VP (VBD rained) (ADVP (RB hard))))"


def labelled(brackets, dropped=()):
    return labels.from_example(
        tree_example(without(next(parse_trees(f"(ROOT {brackets})")), frozenset(dropped)))
    )


@pytest.fixture(scope="module")
def teacher():
    return RobertaEncoder(files.pretrained(None), "craft")


def test_parsing_computes_what_training_does(teacher):
    words = labelled(SLEPT).words
    ids, lasts = map(torch.tensor, Pieces(files.pretrained(None) / files.TOKENIZER).code(words))
    network, shipped = Network(files.pretrained(None), 1, [ids[None]]).eval(), load_file(files.LEARNED)
    assert network.shipped().keys() == shipped.keys()
    for name, values in network.learned().items():
        values.data.copy_(shipped.get(name.removeprefix("roberta.").replace(".default", ""), values))
    states = network.roberta(ids[None]).last_hidden_state[:, lasts]
    style = torch.tensor([design.STYLES.index("craft")])
    trained = network.heads(states, torch.zeros_like(lasts)[None], style, (lasts > 0)[None])
    for head, scores in teacher.scores([words], [[""] * len(words)])[0].items():
        at = [3, 4, 5]
        assert torch.allclose(
            trained[head][0, at].softmax(-1), torch.tensor(scores[at]).softmax(-1), atol=0.2
        )
    trained["tag"].sum().backward()
    assert all(values.grad.any() for name, values in network.learned().items() if "lora" in name)


def test_labels_follow_an_altered_sentence():
    sentence = labelled(SLEPT)
    dropped = alterations.without(sentence, [word == "," for word in sentence.words])
    assert (dropped.costs == labelled(SLEPT, ",").costs).all()
    assert (
        alterations.run_on(dropped, labelled(RAINED)).costs == labelled(f"(S {SLEPT} {RAINED})", ",").costs
    ).all()
    assert len({tuple(each.words) for each in alterations.altered([sentence] * 300, Random(0))}) >= 5


def test_labelling_goes_on_where_it_stopped(teacher, tmp_path):
    sentences = [(["Dogs", "bark", "."], ["", "NN", ""])]
    write_shards(teacher, sentences, 10, tmp_path, slice(None))
    write_shards(None, sentences, 10, tmp_path, slice(None))
    (found,) = read_shards(tmp_path)
    assert [HEADS["tag"][tag] for tag in found.costs[1:, labels.COLUMNS["tag"]].argmin(axis=1)] == ["NN", "."]


def test_a_student_learns_across_a_stop_and_ships_what_it_learned(tmp_path):
    sentence = labelled(SLEPT)
    features = [[f"word={word.lower()}"] for word in sentence.words]
    keys = np.unique(feature_keys(feature for (feature,) in features))
    vectors = (
        np.random.default_rng(0).normal(size=(len(keys) + 1, 8)) * (np.arange(len(keys) + 1) > 0)[:, None]
    )
    np.savez(tmp_path / "vocabulary.npz", keys=keys, vectors=vectors)
    vocabulary = Vocabulary(tmp_path / "vocabulary.npz")
    batches = Batches([Corpus([sentence] * 200, 1)], 50_000, vocabulary)

    def train(steps):
        torch.manual_seed(0)
        student, seen = Student(Shape(16, 32, (1, LSTM, 1)), vocabulary, 0.0), []

        def loss(number):
            seen.append(number)
            return student.loss(batches[number])

        optimise(
            list(student.parameters()), recipes.optimisers(student, 0.03), loss, steps, tmp_path / "saved", 1
        )
        return student, seen

    train(30)
    student, seen = train(60)
    assert seen == list(range(30, 60))
    model = student.model([batches[0]])
    scores, extents = NumpyNetwork(model).scores(model.embed(features), [7]), np.zeros((7, 256), np.uint8)
    columns = head_columns(HEADS)
    assert (scores[:, columns["tag"]].argmax(1) == sentence.costs[:, labels.COLUMNS["tag"]].argmin(1)).all()
    for head, step in design.POINTERS.items():
        NumpyCosts().pointer(scores, columns[head], extents, 0, [7], step)
        assert (extents[3:, :64].argmin(1) == sentence.costs[3:, labels.COLUMNS[head]].argmin(1)).all()
