"""Installs examples/spanish with pip, and uses it as a user would."""

import json
import os
import shutil
import subprocess
import sys

import pytest

TREES = {
    "Ana corta el pan con un cuchillo.": "(ROOT (S (sn (PROPN Ana)) (grup.verb (VERB corta)) "
    "(sn (DET el) (NOUN pan)) (sp (ADP con) (sn (DET un) (NOUN cuchillo))) (PUNCT .)))",
    # "la" and "vino" take their second tags.
    "Luis no la ve.": "(ROOT (S (sn (PROPN Luis)) (grup.verb (ADV no) (CLITIC la) (VERB ve)) (PUNCT .)))",
    "Ella vino ayer.": "(ROOT (S (sn (PRON Ella)) (grup.verb (VERB vino)) (sadv (ADV ayer)) (PUNCT .)))",
}
SPANISH = ("--pack", "spanish")


@pytest.fixture(scope="module")
def installed(checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp("spanish")
    source = shutil.copytree(checkout / "examples/spanish", folder / "source")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder / "lib", source]
    subprocess.run(pip, check=True, capture_output=True)
    return folder / "lib"


@pytest.fixture(autouse=True)
def on_the_path(installed, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(installed), prepend=os.pathsep)


@pytest.mark.parametrize("scoring", ["hybrid", "symbolic"])
def test_it_parses_its_examples(run_rh, scoring):
    assert "4 of 4 examples pass" in run_rh("pack", "check", "spanish", "--scoring", scoring).stdout
    done = run_rh("parse", *SPANISH, "--scoring", scoring, "-f", "ptb", input=" ".join(TREES))
    assert done.stdout.splitlines() == list(TREES.values())


def test_nothing_english_is_loaded(tmp_path):
    """Every plugin's own module is imported, so that it can say what it has."""
    code = """
import json, sys, rhframe
from rhframe.formats import svg, texttree
parser = rhframe.Parser(packs=["spanish"])
(sentence,) = parser.parse("Los niños dicen que el gato come queso y pan.")
sentence = rhframe.Sentence.from_json(sentence.to_json())
print(json.dumps({
    "packs": [pack.name for pack in parser.setup.packs],
    "passes": len(parser.setup.analyzers + parser.setup.steps),
    "nouns": [phrase.text for phrase in sentence.noun_phrases()],
    "found": [phrase.text for phrase in sentence.find("CCOMP")],
    "drawn": '<g class="n">' in svg.write(sentence) and "    el gato" in texttree.write(sentence),
    "english": sorted(name for name in sys.modules if name.startswith("rhframe_english")),
}))
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, check=True)
    assert json.loads(done.stdout) == {
        "packs": ["spanish"],
        "passes": 0,
        "nouns": ["Los niños", "el gato", "queso y pan", "queso", "pan"],
        "found": ["que el gato come queso y pan"],
        "drawn": True,
        "english": ["rhframe_english", "rhframe_english.plugin"],
    }


def test_a_pack_that_names_the_grammar_gets_its_base_pack(run_rh, write_pack):
    pack = write_pack(manifest='grammar = "spanish"')
    (pack / "words.txt").write_text("VERB sg: pinta\n")
    done = run_rh("parse", "--pack", pack, "-f", "ptb", "--text", "Ana pinta la casa")
    assert "(grup.verb (VERB pinta)) (sn (DET la) (NOUN casa))" in done.stdout


def test_it_is_scored_and_corrected_by_its_own_labels(run_rh, tmp_path):
    text, tree = next(iter(TREES.items()))
    # Its punctuation does not count, so the place of the full stop costs nothing.
    (tmp_path / "gold.mrg").write_text(tree.replace("))) (PUNCT .)))", ") (PUNCT .)))))"))
    assert json.loads(run_rh("eval", "gold.mrg", *SPANISH, "--json").stdout)["labelled_f1"] == 100
    low = tree.replace("(NOUN pan))", "(NOUN pan)").replace("cuchillo)))", "cuchillo))))")
    (tmp_path / "fixed.mrg").write_text(low)
    assert (
        run_rh("parse", *SPANISH, "-f", "ptb", "--corrections", "fixed.mrg", input=text).stdout == low + "\n"
    )


def test_a_sentence_with_no_parse_gets_fragments(run_rh):
    sentence = json.loads(run_rh("parse", *SPANISH, "-f", "json", "--text", "de y el gato").stdout)
    assert (sentence["grammar"], sentence["complete"]) == ("spanish", False)
    assert [child["cat"] for child in sentence["tree"]["children"]] == ["ADP", "CCONJ", "SN"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("-f", "conllu"), "The format 'conllu' is for english, and the grammar is spanish."),
        (("--pack", "general"), "'spanish' is for spanish and 'general' is for english"),
        (("--engine", "prules"), "The spanish grammar has no P-rule engine."),
    ],
)
def test_what_is_english_is_refused(run_rh, arguments, message):
    assert message in run_rh("parse", *SPANISH, *arguments, "--text", "Ana lee.", status=1).stderr


def test_english_stays_the_default(run_rh):
    assert "(NP (PRP It))" in run_rh("parse", "-f", "ptb", "--text", "It works.").stdout
    assert "CLASH" not in run_rh("plugins").stdout
