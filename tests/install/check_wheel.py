"""Fails unless the installed rhframe is compiled, has its C kernel, and parses. cibuildwheel runs it."""

from rhframe import Parser
from rhframe.formats import ptb
from rhframe.shallow.kernel import NUMPY, PATHS

TEXT = "The committee approved the plan on Monday, although two members said that it would cost too much."

if __name__ == "__main__":
    assert not ptb.__file__.endswith(".py"), "the modules are not compiled"
    assert PATHS[0] != NUMPY, "the C kernel is missing"
    (sentence,) = Parser().parse(TEXT)
    assert sentence.complete and "(VBD approved)" in ptb.write(sentence), ptb.write(sentence)
