import json
from random import Random

import numpy as np
import pytest

from rhframe.errors import InputError, SetupError
from rhframe.shallow.costs import NumpyCosts, absolute_costs
from rhframe.shallow.model import LSTM, head_columns, read_model
from rhframe.shallow.network import NumpyNetwork
from rhframe.shallow.pointers import BACKWARD, FORWARD, distance_label
from rhframe.training.chunker import Corpus, Example, Schedule, train
from rhframe.training.network import Batch, Shape, TrainableNetwork

HEADS = {"tag": ("a", "b"), "previous": ("", "a", "b")}
SHAPE = Shape(8, 16, (1, LSTM, 2))


def describe(word):
    return [f"word={word}", f"length={len(word)}"]


def toy_corpus(words="ab"):
    """Each word's tag is told by its letter, and the second head needs the word before."""
    random = Random(0)
    rows = [random.choices("ab", k=random.randint(1, 8)) for _ in range(100)]
    return Corpus(
        [
            Example([words["ab".index(t)] for t in row], {"tag": row, "previous": ["", *row[:-1]]})
            for row in rows
        ]
    )


@pytest.fixture(scope="module")
def model():
    return train(HEADS, describe, [toy_corpus()], SHAPE, Schedule(15_000, rate=0.02, batch=64, dropout=0))


def answers(model, head, sentences):
    vectors = model.embed([describe(word) for sentence in sentences for word in sentence])
    scores = NumpyNetwork(model).scores(vectors, [len(sentence) for sentence in sentences])
    return [HEADS[head][best] for best in scores[:, head_columns(HEADS)[head]].argmax(axis=1)]


def test_gradients_equal_finite_differences():
    random = np.random.default_rng(0)
    network = TrainableNetwork(
        {**HEADS, "back": BACKWARD, "ahead": FORWARD}, np.arange(5, dtype=np.uint32), SHAPE, 0
    )
    network.embeddings[1:] = random.normal(size=(5, 8))
    labels = random.integers(-1, 2, (75, 4))
    labels[:, 2:] = -1
    labels[[3, 30, 70, 74], 2] = [2, 20, 63, 15]
    labels[[0, 5, 6, 60], 3] = [0, 63, 60, 9]
    batch = Batch(random.integers(1, 6, (75, 2)), labels, [4, 71])
    _, gradients, input_gradient = network.gradients(batch, 0)
    by_row = np.zeros_like(network.embeddings)
    np.add.at(by_row, batch.rows, input_gradient[:, None])
    parameters = [*network.values, network.embeddings]
    for values, gradient in zip(parameters, [*gradients, by_row], strict=True):
        step = (random.uniform(0, 2e-4, values.shape) * np.sign(gradient + 1e-9)).astype(np.float32)
        losses = []
        for sign in (1, -1):
            values += sign * step
            losses.append(network.gradients(batch, 0)[0])
            values -= sign * step
        assert (losses[0] - losses[1]) / 2 == pytest.approx((gradient * step).sum(), rel=0.03, abs=1e-5)


def test_it_learns_from_context_and_sees_nothing_of_the_sentence_before(model):
    assert answers(model, "previous", ["abb", "ba"]) == ["", "a", "b", "", "b"]
    assert list(model.heads) == list(HEADS)


def test_a_pointer_learns_to_find_the_next_b_whatever_else_is_in_the_batch():
    random = Random(0)
    rows = ["".join(random.choices("aab", k=random.randint(1, 12))) + "b" for _ in range(200)]
    examples = [
        Example(
            list(row), {"tag": row, "next": [distance_label(row[at:].index("b")) for at in range(len(row))]}
        )
        for row in rows
    ]
    heads = {"tag": ("a", "b"), "next": FORWARD}
    model = train(heads, describe, [Corpus(examples)], SHAPE, Schedule(40_000, 0.01, 64, 0))

    def costs(*sentences):
        lengths = [len(sentence) for sentence in sentences]
        scores = NumpyNetwork(model).scores(
            model.embed([describe(word) for word in "".join(sentences)]), lengths
        )
        extents = np.zeros((len(scores), 192), np.uint8)
        NumpyCosts().pointer(scores, head_columns(heads)["next"], extents, 0, lengths, 1)
        return extents[:, :64].T

    assert costs("aaaaabaab").argmin(axis=0).tolist() == [5, 4, 3, 2, 1, 0, 2, 1, 0]
    assert (costs("ab" * 30, "aaaaabaab", "ab")[:, 60:69] == costs("aaaaabaab")).all()


def test_fine_tuning_learns_new_words_and_reports_progress(model):
    reports = []
    schedule = Schedule(6000, rate=0.02, batch=64, dropout=0)
    tuned = train(
        HEADS, describe, [toy_corpus("xy")], model, schedule, lambda *report: reports.append(report)
    )
    assert answers(tuned, "tag", ["xyyx"]) == list("abba")
    assert reports[-1][:2] == (6000, 6000)
    assert reports[-1][2] < reports[0][2]


def test_a_model_comes_through_floats_and_back_nearly_unchanged(model):
    again = train(HEADS, describe, [toy_corpus()], model, Schedule(1, rate=0))
    vectors = model.embed([describe(word) for word in "abbabaab"])
    before, after = (NumpyNetwork(each).scores(vectors, [3, 5]) for each in (model, again))
    assert np.abs(before - after).max() <= 0.05 * np.abs(before).max()


def test_training_on_nothing_is_refused(model):
    with pytest.raises(InputError, match="no sentence"):
        train(HEADS, describe, [Corpus([])], model, Schedule(100))


def test_costs_are_negative_log_probabilities():
    scores = np.rint(np.random.default_rng(0).normal(scale=30, size=(20, 50))).astype(np.float32)
    exact = 16 * np.log(np.exp(scores / 16).sum(axis=0)) - scores
    assert np.abs(absolute_costs(scores.T.astype(np.int16)).T - np.minimum(exact, 255)).max() < 0.51


def test_a_saved_model_answers_the_same(model, tmp_path):
    model.save(tmp_path / "models" / "chunker.npz")
    again = read_model(tmp_path / "models" / "chunker.npz", HEADS)
    assert answers(again, "previous", ["abba"]) == answers(model, "previous", ["abba"])


def test_unusable_files_are_refused_by_name(model, tmp_path):
    path = tmp_path / "chunker.npz"
    model.save(path)
    whole = path.read_bytes()
    with np.load(path) as file:
        arrays = dict(file)
    with pytest.raises(SetupError, match="other labels"):
        read_model(path, {"tag": ("a", "b")})
    for content in (b"", b"version https://git-lfs", whole[: len(whole) // 2]):
        path.write_bytes(content)
        with pytest.raises(SetupError, match=r"chunker\.npz is not a readable"):
            read_model(path, HEADS)
    np.savez(path, **{**arrays, "weights1.0": arrays["weights0.0"]})
    with pytest.raises(SetupError, match="do not fit"):
        read_model(path, HEADS)
    np.savez(path, about=np.frombuffer(json.dumps({"format": 99}).encode(), np.uint8))
    with pytest.raises(SetupError, match="Upgrade"):
        read_model(path, HEADS)
