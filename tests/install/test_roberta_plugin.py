"""The roberta chunker as a user gets it. The first run on a machine downloads the encoder."""

import json

import pytest

PROSE = """\
The ferry left the harbour at dawn. Two of the passengers, both from Oslo, asked for a cabin on
the upper deck.

Did the captain know that the wind would turn? He didn't say.
"""


@pytest.mark.slow
def test_it_installs_from_a_wheel_and_a_git_url_and_needs_no_pytorch(new_environment, repository, wheel):
    environment = new_environment()
    (environment.folder / "prose.txt").write_text(PROSE, encoding="utf-8")
    parse = ("parse", "--chunker", "roberta", "--format", "json", "prose.txt")

    environment.pip("wheel", "--no-deps", "--wheel-dir", "dist", repository / "plugins/roberta")
    environment.pip("install", "--no-compile", wheel, *environment.folder.glob("dist/*.whl"))
    assert "onnxruntime" in environment.packages()
    assert not {"torch", "transformers"} & environment.packages()
    output = environment.rh(*parse)
    sentences = [json.loads(line) for line in output.splitlines()]
    assert [sentence["complete"] for sentence in sentences] == [True] * 4
    assert [token["tag"] for token in sentences[0]["tokens"][:3]] == ["DT", "NN", "VBD"]

    environment.pip("uninstall", "--yes", "rhframe-roberta")
    assert "rhframe-roberta" not in environment.packages()
    environment.pip("install", "--no-compile", f"git+{repository.as_uri()}#subdirectory=plugins/roberta")
    assert environment.rh(*parse) == output
