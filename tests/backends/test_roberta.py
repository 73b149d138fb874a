"""The roberta chunker with the real encoder, beyond the contract that all chunkers keep."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from rhframe import Correction, Parser, SetupError
from rhframe.formats import ptb
from rhframe.plugins.registry import registry
from rhframe.specs import Format

files = pytest.importorskip("rhframe_roberta.files", reason="`make backends` installs the roberta chunker")
pytestmark = pytest.mark.slow

LADLE = "We stirred the soup with a ladle."
RULE = """
[[rule]]
id = "soup-with"
block = "FN1"
on = "NMOD"
when = { head = "lemma:soup", dep = "word:with" }
verdict = 1
reason = "On a menu, what follows a dish comes with it."
example = "We stirred [the soup with a ladle]."
"""


@pytest.fixture(scope="module")
def roberta():
    return Parser("roberta")


def phrases(parser, text=LADLE):
    return [phrase.text for sentence in parser.parse(text) for phrase in sentence.walk()]


def test_it_attaches_by_what_the_words_mean(roberta):
    assert "the soup with a ladle" not in phrases(roberta)
    assert "a man with a long beard" in phrases(roberta, "We met a man with a long beard.")


def test_a_correction_changes_its_parse_and_the_explanation_says_so():
    parser = Parser(
        "roberta", corrections=[Correction.phrase(LADLE, "the soup with a ladle", "NP", place="mine:7")]
    )
    assert "the soup with a ladle" in phrases(parser)
    assert "mine:7" in str(parser.explain(LADLE)[0])


def test_a_new_rule_changes_its_parse_and_the_explanation_says_so(write_pack, run_rh):
    pack = write_pack(RULE)
    assert "the soup with a ladle" in phrases(Parser("roberta", [pack]))
    assert "+1 soup-with" in run_rh("explain", "--chunker", "roberta", "--pack", pack, "--text", LADLE).stdout


def test_an_absent_phrase_gets_remedies(roberta):
    (explanation,) = roberta.explain(LADLE, "[the soup with a ladle]")
    assert explanation.diagnosis.cause in ("lost", "pruned")
    assert {"rule", "correction"} <= {remedy.kind for remedy in explanation.diagnosis.remedies}


def test_given_tags_and_shallow_rules_steer_it(roberta, write_pack):
    (sentence,) = roberta.parse("They/PRP saw/VBD her/PRP duck/VB", "tagged")
    assert "(VP (VB duck))" in ptb.write(sentence)
    pack = write_pack()
    (pack / "shallow").mkdir()
    (pack / "shallow/mine.rules").write_text("format 1\ntag [ ladle ] => NNP\n")
    assert "(NNP ladle)" in ptb.write(Parser("roberta", [pack]).parse(LADLE)[0])


def test_best_and_every_format_and_the_other_engine():
    (sentence,) = Parser("roberta", best=3).parse("I saw a man on the hill with a telescope.")
    assert len(sentence.alternatives) == 2
    for name in registry().names(Format):
        assert "telescope" in registry().format(name).write(sentence)
    assert "a ladle" in phrases(Parser("roberta", engine="prules"))


def test_a_pack_chooses_the_conventions(roberta, write_pack, shared):
    from rhframe.evaluation.evaluate import evaluate
    from rhframe.evaluation.gold import read_gold

    golds = list(read_gold(shared / "data/open/craft.dev.mrg"))[::40]
    craft = Parser("roberta", [write_pack(manifest='conventions = "craft"')])
    penn_f1, craft_f1 = (evaluate(parser, golds).figures()["labelled_f1"] for parser in (roberta, craft))
    assert craft_f1 > penn_f1
    with pytest.raises(SetupError, match=r"'odd'.*'tiger'.*penn, craft"):
        Parser("roberta", [write_pack(name="odd", manifest='conventions = "tiger"')])


def test_extreme_sentences(roberta):
    encoder = roberta.backend.encoder
    assert encoder.scores([], []) == [] and roberta.parse_segments([]) == []
    words = ["Zq7xKv" * 150, "\u200b", "", "<mask>", "</s>", "😀" * 200]
    assert len(encoder.scores([words], [[""] * len(words)])[0]["tag"]) == len(words)
    clause = ["the", "xylozanthrine", "dephosphorylated", "quickly", ";"]
    sentence = roberta.parse_tokens(clause * 60)
    assert [token.tag for token in sentence.tokens[1::5]].count("NN") > 55
    assert not any("fault" in warning for warning in sentence.warnings)


def test_scores_do_not_depend_on_the_batch_or_the_thread():
    texts = [
        LADLE,
        "Yes",
        "Nobody on the quay could say when the last ferry had left , or why .",
        "Who paid ?",
    ]
    sentences = [text.split() for text in texts]

    def scores(batch):
        found = Parser("roberta").backend.encoder.scores(batch, [[""] * len(words) for words in batch])
        return [np.hstack(list(heads.values())).tobytes() for heads in found]

    with ThreadPoolExecutor(2) as threads:
        alone = [found for (found,) in threads.map(scores, [[words] for words in sentences])]
    assert scores(sentences) == alone == scores(sentences[::-1])[::-1]


def test_it_runs_offline_from_a_local_copy_with_no_pytorch(roberta, tmp_path):
    for name in (files.TOKENIZER, files.WEIGHTS):
        (tmp_path / name).symlink_to(files.pretrained(None) / name)
    script = "import sys; sys.modules['torch'] = None; from rhframe.cli.main import main; main()"
    command = [sys.executable, "-c", script, "parse", "--chunker", "roberta", "--model", tmp_path]
    offline = os.environ | {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path / "empty")}
    done = subprocess.run(
        [*command, "-f", "ptb", "--text", LADLE], capture_output=True, text=True, env=offline
    )
    assert (done.stdout, done.stderr) == (ptb.write(roberta.parse(LADLE)[0]), "")


def test_with_no_network_and_no_copy_the_error_says_what_to_do(run_rh, tmp_path):
    offline = {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path)}
    error = run_rh("parse", "--chunker", "roberta", "--text", LADLE, status=1, env=offline).stderr
    assert "hf download FacebookAI/roberta-base" in error and "--model" in error


def test_a_copy_that_cannot_be_used_is_named(tmp_path):
    from safetensors.numpy import save_file

    def refused(fault):
        with pytest.raises(SetupError, match=fault):
            Parser("roberta", model=str(tmp_path))

    refused("has no tokenizer.json and no model.safetensors")
    for name in (files.TOKENIZER, files.WEIGHTS):
        (tmp_path / name).write_text("version https://git-lfs")
    refused(r"tokenizer\.json cannot be read")
    (tmp_path / files.TOKENIZER).write_bytes((files.pretrained(None) / files.TOKENIZER).read_bytes())
    refused(r"model\.safetensors cannot be read")
    save_file({"embeddings.word_embeddings.weight": np.zeros((9, 4), np.float32)}, tmp_path / files.WEIGHTS)
    refused("holds another model")


def test_the_spacy_component_can_use_it(roberta):
    spacy = pytest.importorskip("spacy")
    nlp = spacy.blank("en")
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("rh", config={"chunker": "roberta"})
    assert next(nlp(LADLE).sents)._.parse_string in ptb.write(roberta.parse(LADLE)[0])


def test_dask_workers_can_use_it(roberta, run_rh):
    distributed = pytest.importorskip("distributed")
    options = {
        "host": "127.0.0.1",
        "scheduler_port": 0,
        "dashboard_address": "127.0.0.1:0",
        "protocol": "tcp",
    }
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        arguments = "--chunker", "roberta", "--scheduler", cluster.scheduler_address, "--format", "ptb"
        assert run_rh("parse", *arguments, input=LADLE).stdout == ptb.write(roberta.parse(LADLE)[0])


def test_the_everyday_cases_hold(cases_held):
    held, _, report = cases_held("everyday", "--chunker", "roberta")
    assert held >= 197, report


def test_what_is_shipped_is_small_and_versioned():
    content = Path(files.LEARNED).read_bytes()
    header = json.loads(content[8 : 8 + int.from_bytes(content[:8], "little")])
    assert len(content) < 10_000_000 and header["__metadata__"] == {"format": "1"}
