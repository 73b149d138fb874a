"""What each library would get wrong if it were left to itself."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

LIBRARIES = ["nltk", "spacy", "stanza"]
# The program's own work starts PyTorch's threads, which a forked process inherits only in name.
FORKING = """
import signal, sys, rhframe
signal.alarm(240)
parser = rhframe.Parser(sys.argv[1], model=sys.argv[2])
if torch := sys.modules.get("torch"):
    torch.set_num_threads(2)
    torch.ones(1 << 20).sin()
texts = ["The board met on Monday and sold the farm. " * 8] * 3
alone = [[sentence.to_penn() for sentence in result] for result in parser.pipe(texts)]
assert alone == [[sentence.to_penn() for sentence in result] for result in parser.pipe(texts, jobs=2)]
assert not torch or torch.get_num_threads() == 2
"""


@pytest.mark.parametrize("name", LIBRARIES)
def test_no_sentence_ends_at_an_abbreviation_before_its_number(parser_for, name):
    sentences = parser_for(name).parse("The rise is shown in Fig. 4 and in Vol. 12 of the report.")
    assert len(sentences) == 1
    assert {"Fig.", "Vol."} <= {token.text for token in sentences[0].tokens}


@pytest.mark.parametrize("name", ["nltk", "spacy"])
def test_such_a_word_still_ends_a_sentence_elsewhere(parser_for, name):
    first, _ = parser_for(name).parse("She ate a fig. Then she left the house.")
    assert [token.text for token in first.tokens[-2:]] == ["fig", "."]


@pytest.mark.parametrize("name", ["nltk", "spacy"])
def test_a_full_stop_inside_a_line_is_a_token(parser_for, name):
    (sentence,) = parser_for(name).parse("It rained. Dr. Hale left.", "lines")
    assert [token.text for token in sentence.tokens] == ["It", "rained", ".", "Dr.", "Hale", "left", "."]


@pytest.mark.parametrize("name", LIBRARIES)
def test_jobs_start_in_a_program_that_has_threads(request, name):
    model = request.getfixturevalue(f"{name}_model")
    plain = {key: value for key, value in os.environ.items() if not key.endswith("_NUM_THREADS")}
    subprocess.run([sys.executable, "-c", FORKING, name, model], env=plain, check=True)
