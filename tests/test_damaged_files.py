"""Each reader of users' files gets damaged copies of a sound file, and must read them or refuse clearly.

For a longer search, set RH_FUZZ_ROUNDS.
"""

import dataclasses
import os
import random
import re
import shutil
from pathlib import Path

import rhframe_english
import rhframe_general

from rhframe import RhError
from rhframe.evaluation.gold import read_gold
from rhframe.formats import jsonl
from rhframe.formats.stored import read_run
from rhframe.grammar.loader import load_grammar
from rhframe.packs.manifest import read_manifest
from rhframe.preference.loader import check_names, load_rules
from rhframe.shallow.rule_reader import read_rules
from rhframe.specs import Pack
from rhframe.text.abbreviations import Abbreviations

ROUNDS = int(os.environ.get("RH_FUZZ_ROUNDS", "30"))
ENGLISH = Path(rhframe_english.__file__).parent
GENERAL = Path(rhframe_general.__file__).parent
INTRUDERS = [
    *"()[]{}\"'\\|!*+?=:#,.-\n\t\x00é²",
    "(" * 3000,
    "[" * 3000,
    "9" * 5000,
    "-1",
    "1.5",
    "[]",
    "{}",
    "true",
]
TREES = "(ROOT (S (NP-SBJ (DT The) (NN dog)) (VP (VBD ran) (NP (-NONE- *T*-1))) (. .)))\n( (NP (NN Rain)) )\n"


def damaged(text, choose):
    parts = re.findall(r"\w+|\s+|.", text)
    for _ in range(choose.randint(1, 3)):
        place = choose.randrange(len(parts))
        parts[place : place + choose.randint(0, 2)] = choose.choice(
            [[], [choose.choice(INTRUDERS)], [choose.choice(parts)]]
        )
    return "".join(parts[: choose.randrange(len(parts))] if choose.random() < 0.1 else parts)


def fuzz(paths, read):
    read()
    choose, refused = random.Random(6), 0
    for _ in range(ROUNDS):
        path = choose.choice(sorted(paths))
        sound = path.read_text(encoding="utf-8")
        path.write_text(damaged(sound, choose), encoding="utf-8")
        try:
            read()
        except RhError as error:
            assert path.parent.name in str(error), "the message does not say where"
            refused += 1
        path.write_text(sound, encoding="utf-8")
    assert refused


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def test_grammar_files(parser, tmp_path):
    syntax = parser.setup.grammar.syntax()
    folder = shutil.copytree(syntax.folder, tmp_path / "networks")
    fuzz(list(folder.glob("*.net")), lambda: load_grammar(dataclasses.replace(syntax, folder=folder)))


def test_preference_rules(parser, tmp_path):
    folder = shutil.copytree(GENERAL, tmp_path / "general", ignore=shutil.ignore_patterns("models"))
    setup = dataclasses.replace(parser.setup, packs=(Pack("general", folder),))
    fuzz(
        list(folder.glob("rules/*.toml")),
        lambda: check_names(load_rules(setup.packs, setup.rules), parser.pipeline.overlay.tables),
    )


def test_shallow_rules(tmp_path):
    folder = shutil.copytree(ENGLISH / "shallow", tmp_path / "shallow")
    fuzz(list(folder.glob("*.rules")), lambda: read_rules([folder]))


def test_manifests(tmp_path):
    text = 'format = 1\nname = "own"\ndescription = "A test."\ndisable = ["a"]\n'
    text += '[[promote]]\nname = "b"\nfunction = "SUBJ"\nfeature = "pl"\n'
    fuzz([written(tmp_path / "pack.toml", text)], lambda: read_manifest(Pack("own", tmp_path)))


def test_abbreviations(tmp_path):
    path = written(tmp_path / "abbreviations.txt", "prefix: dr.\nnumber: no.\nnever: co.\n")
    fuzz([path], lambda: Abbreviations([Pack("own", tmp_path)]))


def test_treebanks(tmp_path):
    path = written(tmp_path / "gold.mrg", TREES)
    fuzz([path], lambda: read_gold(path))


def test_stored_runs(parser, tmp_path):
    path = written(tmp_path / "run.jsonl", "".join(map(jsonl.write, parser.parse("The dog ran. Go."))))
    fuzz([path], lambda: read_run(path))
