"""Every path of the C kernel gives numpy's bytes, and refuses arrays that do not fit."""

import threading

import numpy as np
import pytest

from rhframe import Parser, SetupError
from rhframe.shallow.costs import NumpyCosts
from rhframe.shallow.kernel import NUMPY, PATHS, costs_for, network_for
from rhframe.shallow.model import LSTM, Layer, Model, Product, product_shapes
from rhframe.shallow.network import SIGMOID, TANH
from rhframe.shallow.pointers import DISTANCE_CLASSES, FORWARD

kernel = pytest.importorskip("rhframe.shallow._kernel", reason="this build has no C kernel")
each_path = pytest.mark.parametrize("path", [path for path in PATHS if path != NUMPY])


def random_model(random, wild=False):
    """With `wild`, it has weights at the limit, and sums that overflow, as a damaged file might."""

    def integers(low, high, *shape):
        return random.integers(*((-(2**31), 2**31) if wild else (low, high)), shape).astype(np.int32)

    def product(inputs, outputs):
        weights = random.choice([-63, 63], (1, outputs)).repeat(inputs, 0) if wild else None
        weights = random.integers(-63, 64, (inputs, outputs)) if weights is None else weights
        biases = -64 * weights.sum(axis=0) + integers(-9000, 9000, outputs)
        multipliers = integers(1, 256, outputs)
        return Product(weights.astype(np.int8), multipliers, biases.astype(np.int32) * multipliers, 13)

    embedding, width = int(random.integers(1, 40)), 2 * int(random.integers(1, 50))
    dilations = [int(random.integers(1, 4)), *random.choice([LSTM, LSTM, 1, 7], random.integers(4)).tolist()]
    heads = {"tag": ("",) * int(random.integers(1, 150))}
    layers = []
    for dilation, shapes in zip(
        [*dilations, 0], product_shapes(embedding, width, dilations, heads), strict=True
    ):
        reads = width if layers else embedding
        products = tuple(product(*shape) for shape in shapes)
        layers.append(Layer(dilation, integers(200, 900, reads), integers(0, 64 << 12, reads), products))
    return Model(heads, np.zeros(1, np.uint32), np.zeros((2, embedding), np.int8), tuple(layers))


def random_batch(random, columns, largest):
    lengths = random.choice([0, 1, 2, 5, 9, 30, 70], random.integers(1, 45)).tolist() + [3]  # noqa: RUF005
    return random.integers(-largest, largest, (sum(lengths), columns)).astype(np.int16), lengths


@each_path
@pytest.mark.parametrize("seed", range(30))
def test_the_network_gives_the_same_bytes(path, seed):
    random = np.random.default_rng(seed)
    model = random_model(random, wild=seed % 3 == 2)
    vectors, lengths = random_batch(random, model.embeddings.shape[1], 400)
    expected = network_for(model, NUMPY).scores(vectors, lengths)
    assert seed % 3 == 2 or len(np.unique(expected)) > 20
    assert (network_for(model, path).scores(vectors, lengths) == expected).all()


@each_path
@pytest.mark.parametrize("seed", range(15))
def test_the_costs_are_the_same_bytes(path, seed):
    random = np.random.default_rng(seed)
    scores, lengths = random_batch(random, 90, (20, 150, 16_000)[seed % 3])
    labels, pointer = slice(3, 4 + seed * 5), slice(5, 5 + len(FORWARD))

    def costs(arithmetic):
        found = np.zeros((len(scores), 420), np.uint8)
        arithmetic.labels(scores, labels, found, 1, absolute=False)
        arithmetic.labels(scores, labels, found, 80, absolute=True)
        arithmetic.pointer(scores, pointer, found, 160, lengths, -1)
        arithmetic.pointer(scores, pointer, found, 224, lengths, 1)
        return found

    assert (costs(costs_for(path)) == costs(NumpyCosts())).all()


def damaged(array, random):
    return [
        array[:-1],
        array[..., :0],
        array[None],
        array.astype(np.int64),
        array.astype(np.float32),
        np.concatenate([array, array]),
        None,
    ][random.integers(7)]


@each_path
def test_a_model_whose_arrays_do_not_fit_is_refused(path):
    random = np.random.default_rng(0)
    for _ in range(150):
        layers = list(random_model(random).layers)
        at = random.integers(len(layers))
        layer = layers[at]
        first, *others = layer.products
        changes = [
            {"gains": damaged(layer.gains, random)},
            {"offsets": damaged(layer.offsets, random)},
            {"dilation": -1},
            {"products": tuple(others)},
        ]
        for field in ("weights", "multipliers", "biases"):
            changes.append(
                {"products": (first._replace(**{field: damaged(getattr(first, field), random)}), *others)}
            )
        for change in ({"shift": 32}, {"shift": -1}, {"weights": first.weights * 0 + 64}):
            changes.append({"products": (first._replace(**change), *others)})
        layers[at] = layer._replace(**changes[random.integers(len(changes))])
        with pytest.raises((ValueError, TypeError)):
            kernel.load(path, tuple(layers), SIGMOID, TANH)


@each_path
def test_a_batch_whose_arrays_do_not_fit_is_refused(path):
    model = random_model(np.random.default_rng(0))
    network, vectors = network_for(model, path), np.zeros((4, model.embeddings.shape[1]), np.int16)
    for given, lengths in [
        (vectors, [5]),
        (vectors, [3]),
        (vectors, [5, -1]),
        (np.hstack([vectors] * 2), [4]),
    ]:
        with pytest.raises(ValueError):
            network.scores(given, lengths)
    scores, costs = np.zeros((4, 80), np.int16), np.zeros((4, 200), np.uint8)
    for start, count, place in [(-1, 5, 0), (76, 5, 0), (0, 5, 196), (0, 0, 0), (0, 5, -1)]:
        with pytest.raises(ValueError):
            kernel.label_costs(path, scores, start, count, costs, place, None)
    lengths = np.array([4], np.int32)
    for start, classes, table, place in [
        (4, DISTANCE_CLASSES, costs, 0),
        (0, DISTANCE_CLASSES + 1, costs, 0),
        (0, DISTANCE_CLASSES, costs[:3], 0),
        (0, DISTANCE_CLASSES, costs, 9),
    ]:
        with pytest.raises(ValueError):
            kernel.pointer_costs(path, scores, start, lengths, 1, classes, table, place)


@each_path
def test_threads_share_one_network(path):
    random = np.random.default_rng(1)
    model = random_model(random)
    network, found = network_for(model, path), {}
    batches = [random_batch(random, model.embeddings.shape[1], 400) for _ in range(4)]
    threads = [
        threading.Thread(target=lambda at=at: found.update({at: network.scores(*batches[at])}))
        for at in range(4)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert all((found[at] == network.scores(*batch)).all() for at, batch in enumerate(batches))


def test_the_environment_forces_a_path_and_no_tree_changes(monkeypatch):
    text = "The ferry that we had missed was back by noon, and nobody asked why. Who paid for the tickets?"
    found = set()
    for path in PATHS:
        monkeypatch.setenv("RH_KERNEL", path)
        found.add(tuple(sentence.to_json() for sentence in Parser().parse(text)))
    assert len(found) == 1
    monkeypatch.setenv("RH_KERNEL", "abacus")
    with pytest.raises(SetupError, match=r"RH_KERNEL is 'abacus'.*plain, numpy"):
        Parser()
