import pytest

from rhframe import Parser
from rhframe.text.given import from_tokens


@pytest.fixture(scope="session")
def prules():
    """A parser with the P-rule engine, built once."""
    return Parser(engine="prules")


@pytest.fixture(scope="session")
def read(prules):
    """Gives an engine's input for words with spaces between."""

    def words(text, engine=None):
        (lattice,) = prules.pipeline.shallow.lattices([from_tokens(text.split())])
        return (engine or prules.pipeline.prules).reader.words(lattice)

    return words
