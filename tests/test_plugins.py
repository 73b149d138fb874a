"""Discovery, with real distributions laid out in a folder on the path."""

import ast
import re
from pathlib import Path

import pytest

import rhframe
from rhframe import SetupError
from rhframe.plugins import hooks
from rhframe.plugins.discovery import SUPPLIES, discover
from rhframe.plugins.registry import Registry, registry

HEAD = """
from pathlib import Path
from rhframe import hookimpl
from rhframe.preference.rule import Rule
from rhframe.specs import *
RH_API_VERSION = 1
"""


def hook(name, result):
    return f"@hookimpl\ndef {name}(): return {result}\n"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs a plugin's source as a distribution of its own, and gives the registry that results."""
    site = tmp_path / "site"
    site.mkdir()
    monkeypatch.setenv("PYTHONPATH", str(site))

    def add(name, source):
        module = re.sub(r"\W", "_", f"{name}_{tmp_path.name}")
        info = site / f"{name}-2.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 2.0\n")
        (info / "entry_points.txt").write_text(f"[rhframe]\n{name} = {module}\n")
        (site / f"{module}.py").write_text(HEAD + source)
        (site / "pack.toml").write_text('format = 1\nname = "own"\n')
        monkeypatch.syspath_prepend(site)
        return Registry(discover())

    return add


OWN_PACK = hook("rh_packs", "[Pack('own', Path(__file__).parent)]")


def test_the_engine_imports_no_plugin():
    files = list(Path(rhframe.__file__).parent.rglob("*.py"))
    assert len(files) > 50
    for file in files:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or "", *(alias.name for alias in node.names)]
            else:
                names = [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []
            assert not [name for name in names if re.match(r"rhframe_\w", name)], file


def test_discovery_knows_every_hook():
    assert set(SUPPLIES) == {name for name in vars(hooks) if name.startswith("rh_")}


@pytest.mark.parametrize(
    ("source", "failure"),
    [
        ("import nothing_of_that_name", "ModuleNotFoundError: No module named 'nothing_of_that_name'"),
        ("raise SystemExit(3)", "SystemExit: 3"),
        ("del RH_API_VERSION", "Add `RH_API_VERSION = 1`"),
        ("RH_API_VERSION = 2", "API version 2, and this is 1. Upgrade rhframe."),
        (hook("rh_pack", "[]"), "no hook named 'rh_pack'. Did you mean 'rh_packs'?"),
        ("def rh_packs(): return []", "rh_packs lacks the decorator @hookimpl"),
        ("@hookimpl\ndef rh_packs(extra): return []", "extra"),
        (hook("rh_packs", "['own']"), "must return a list of rhframe.specs.Pack"),
        (hook("rh_packs", "Pack('own', Path())"), "must return a list of rhframe.specs.Pack"),
        (OWN_PACK + hook("rh_formats", "1 / 0"), "ZeroDivisionError"),
    ],
)
def test_a_broken_plugin_is_named_and_stops_no_other(install, source, failure):
    found = install("broken", source)
    (plugin,) = [plugin for plugin in found.plugins if plugin.failure]
    assert (plugin.distribution, plugin.supplies) == ("broken", [])
    assert failure in plugin.failure
    assert found.setup([]).grammar.name == "english"
    assert "broken" not in found.versions()
    with pytest.raises(SetupError, match="A plugin failed to load: see `rh plugins`"):
        found.pack("own")


def test_the_commands_report_a_broken_plugin(install, run_rh):
    install("broken", "raise RuntimeError('no luck')")
    assert "FAILED: RuntimeError: no luck" in run_rh("plugins").stdout
    done = run_rh("parse", "--text", "It works.")
    assert "works" in done.stdout
    assert done.stderr == "rh: warning: plugin 'broken' of broken 2.0 is not loaded: RuntimeError: no luck\n"


def test_a_clash_names_both_owners_and_spares_the_rest(install, run_rh):
    found = install("rival", hook("rh_formats", "[Format('ptb', str)]"))
    with pytest.raises(
        SetupError, match=r"'ptb' is supplied by plugin 'formats' of rhframe .* of rival 2\.0"
    ):
        found.format("ptb")
    assert found.format("json").name == "json"
    assert "CLASH: The format 'ptb'" in run_rh("plugins").stdout


def test_analyzers_may_not_share_a_name(install):
    found = install("rival", hook("rh_analyzers", "[Analyzer('commas', print)]"))
    with pytest.raises(SetupError, match=r"analyzer 'commas' .* of rhframe .* of rival"):
        found.setup([])


def test_only_the_parts_of_packs_in_use_are_in_force(install):
    found = install(
        "extra",
        OWN_PACK
        + hook("rh_analyzers", "[Analyzer('mine', print, 'own')]")
        + hook(
            "rh_post_parse_steps",
            "[PostParseStep('late', id, None, 999), PostParseStep('first', id, 'own', -1)]",
        )
        + hook("rh_preferences", "[Rule('r', 'FN1', 1, 'Why.', 'So.', ('OBJ',), pack='own')]"),
    )
    without, within = found.setup([]), found.setup(["own", "general", "own"])
    assert [pack.name for pack in within.packs] == ["general", "own"]
    assert within.analyzers[:-1] == without.analyzers and within.analyzers[-1].name == "mine"
    assert within.steps[1:] == without.steps and (within.steps[0].name, within.steps[-1].name) == (
        "first",
        "late",
    )
    assert ([rule.id for rule in within.rules], without.rules) == (["r"], ())


def test_a_second_grammar_is_used_only_when_a_pack_names_it(install, tmp_path):
    found = install("other", hook("rh_grammars", "[Grammar('dutch', print, print)]"))
    (tmp_path / "pack.toml").write_text('format = 1\nname = "nl"\ngrammar = "dutch"\n')
    assert (found.setup([]).grammar.name, found.setup([tmp_path]).grammar.name) == ("english", "dutch")


def test_an_unknown_name_says_what_there_is_and_how_to_get_more():
    bare = Registry([plugin for plugin in registry().plugins if plugin.distribution == "rhframe"])
    with pytest.raises(
        SetupError, match=r"Installed: general\. To install it, run `pip install \./packs/wsj`"
    ):
        bare.setup(["wsj"])
    with pytest.raises(SetupError, match=r"Did you mean 'builtin'\?.*pip install \./plugins/spacy"):
        bare.chunker("bultin")


def test_an_installed_name_beats_a_folder_of_that_name(tmp_path, monkeypatch):
    (tmp_path / "general").mkdir()
    (tmp_path / "general/pack.toml").write_text('format = 1\nname = "stray"\n')
    monkeypatch.chdir(tmp_path)
    assert (registry().pack("general").name, registry().pack("./general").name) == ("general", "stray")


FRAIL = """
from rhframe.text.given import from_line
class Frail:
    def __init__(self, model, packs): assert model is None, "no such model"
    def split(self, texts, lines):
        assert not any("unsplittable" in text for text in texts), "cannot split"
        return [[from_line(text, tagged=False)] for text in texts if "vanishing" not in text]
    def annotate(self, segments):
        assert not any("untaggable" in segment.text for segment in segments), "cannot tag"
""" + hook("rh_chunkers", "[Chunker('frail', Frail)]")


def test_a_fault_in_a_chunker_costs_only_its_own_line(install, run_rh):
    install("frail", FRAIL)
    command = ("parse", "--chunker", "frail", "--input", "lines", "--format", "ptb")
    done = run_rh(*command, input="It rained\nIt is unsplittable\nIt is untaggable\nWe left\n", status=1)
    assert re.findall(r"rained|un\w+able|left", done.stdout) == ["rained", "untaggable", "left"]
    assert re.search(r"line 2: the chunker 'frail' failed .*cannot split", done.stderr)
    assert re.search(r"warning: line 3: parsed without the chunker 'frail'.*cannot tag", done.stderr)
    assert "one list for each text" in run_rh(*command, input="It is vanishing", status=1).stderr
    assert "'frail' failed to load" in run_rh(*command, "--model", "absent", status=1).stderr


def test_a_clash_of_rule_ids_names_both_packs(write_pack):
    rule = '[[rule]]\nid = "twin"\nblock = "FN1"\non = "OBJ"\nverdict = 1\nreason = "So."\nexample = "Do it."'
    with pytest.raises(SetupError, match=r"'twin': one of pack 'first' \(.*:1\) and one of pack 'second'"):
        rhframe.Parser(packs=[write_pack(rule, "first"), write_pack(rule, "second")])


@pytest.mark.parametrize(("body", "fault"), [("1 / 0", "ZeroDivisionError"), ("2", "2")])
def test_a_faulty_rule_is_named_with_the_sentence(write_pack, run_rh, body, fault):
    rule = '[[rule]]\nid = "odd"\nblock = "FN1"\non = "OBJ"\nreason = "So."\nexample = "Do it."\n'
    folder = write_pack(rule + 'verdict = "code.py:judge"', code=f"def judge(context): return {body}")
    done = run_rh("parse", "--pack", folder, "--text", "We sold the farm.", status=1)
    assert re.fullmatch(rf"rh: .*'odd'.*{fault}.*We sold the farm ?\.\n", done.stderr)


def documented_files(checkout, folder):
    """Writes each file that docs/plugins.md shows under a comment with its path."""
    page = (checkout / "docs/plugins.md").read_text(encoding="utf-8")
    for name, source in re.findall(r"^```\w+\n# (\S+/\S+)\n(.*?)^```", page, re.M | re.S):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(source, encoding="utf-8")
    return page


def test_the_documented_chunker_works(checkout, tmp_path, install, run_rh):
    documented_files(checkout, tmp_path)
    install("menu", (tmp_path / "menu/rhframe_menu.py").read_text(encoding="utf-8"))
    done = run_rh("parse", "--chunker", "menu", "--format", "ptb", "--text", "Click File>Save. It is done.")
    first, second = done.stdout.splitlines()
    assert "(NP (NNP File>Save))" in first and "(PRP It)" in second and not done.stderr


def test_the_documented_analyzer_changes_a_parse(checkout, tmp_path, run_rh):
    page = documented_files(checkout, tmp_path)
    assert all(f"`{hook}`" in page for hook in SUPPLIES)
    assert run_rh("pack", "check", "./parts").stdout.startswith("1 of 1")
    example = re.search(r'example = "(.*)"', page)[1]
    command = ("parse", "--format", "ptb", "--text", re.sub(r"[][]", "", example))
    assert run_rh(*command).stdout != run_rh(*command, "--pack", "./parts").stdout
