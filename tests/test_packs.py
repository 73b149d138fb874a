import pytest

from rhframe import Parser, RuleError, SetupError
from rhframe.packs.functions import load_function
from rhframe.packs.manifest import Promotion, open_pack, read_manifest

HEAD = 'format = 1\nname = "own"\n'


def make_pack(folder, manifest=HEAD, **modules):
    folder.mkdir(exist_ok=True)
    (folder / "pack.toml").write_text(manifest, encoding="utf-8")
    for name, source in modules.items():
        (folder / f"{name}.py").write_text(source)
    return open_pack(folder)


def test_a_manifest_is_read_as_any_editor_saves_it(tmp_path):
    text = HEAD + 'disable = ["a"]\n[[promote]]\nname = "n"\nfunction = "SUBJ"\nfeature = "pl"\n'
    manifest = read_manifest(make_pack(tmp_path, "\ufeff" + text.replace("\n", "\r\n")))
    assert (manifest.disable, manifest.promote) == (("a",), (Promotion("n", "SUBJ", "pl"),))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 2\nnovelty = 1", "has format 2.*Upgrade rhframe"),
        ('name = "own"', "needs the line `format = 1`"),
        ("format = 1", "needs the pack's name"),
        ("format = 1\nname = 3", "`name` must be a string"),
        (HEAD + "analysers = []", "Did you mean 'analyzers'"),
        (HEAD + 'disable = "a"', "must be a list of strings"),
        (HEAD + '[[promote]]\nname = "n"', "name, function and feature"),
        (HEAD + "steps = [", "not valid TOML"),
    ],
)
def test_a_bad_manifest_is_named(tmp_path, text, message):
    with pytest.raises(SetupError, match=rf"pack\.toml.*{message}"):
        make_pack(tmp_path, text)


def test_a_project_folder_stands_for_its_one_pack(tmp_path):
    with pytest.raises(SetupError, match="is not a folder"):
        open_pack(tmp_path / "absent")
    with pytest.raises(SetupError, match=r"has no pack\.toml"):
        open_pack(tmp_path)
    assert make_pack(tmp_path / "a") == open_pack(tmp_path)
    make_pack(tmp_path / "b")
    with pytest.raises(SetupError, match="several packs"):
        open_pack(tmp_path)


def test_packs_may_use_the_same_file_names(tmp_path):
    code = "from .helper import VALUE\ndef f(): return VALUE"
    packs = [make_pack(tmp_path / name, code=code, helper=f"VALUE = '{name}'") for name in "ab"]
    assert [load_function(pack, "code.py:f")() for pack in packs] == ["a", "b"]


def test_a_file_runs_once_until_it_is_edited(tmp_path):
    pack = make_pack(tmp_path, code="def f(): return 1")
    assert load_function(pack, "code.py:f") is load_function(pack, "code.py:f")
    make_pack(tmp_path, code="def f(): return 2")
    assert load_function(pack, "code.py:f")() == 2


@pytest.mark.parametrize(
    ("reference", "message"),
    [
        ("good.py", 'write it as "file.py:function"'),
        ("absent.py:run", "there is no file"),
        ("good.py:rum", "has no function 'rum'. Did you mean 'run'"),
        ("bad.py:run", r"raised SyntaxError.*line 1"),
    ],
)
def test_a_function_that_cannot_be_loaded_is_named(tmp_path, reference, message):
    with pytest.raises(SetupError, match=f"Pack 'own' cannot load '{reference}'.*{message}"):
        load_function(make_pack(tmp_path, good="def run(): pass", bad="def ("), reference)


@pytest.mark.parametrize("key", ["analyzers", "steps"])
def test_a_function_that_raises_is_named_with_the_sentence(tmp_path, key):
    make_pack(tmp_path, HEAD + f'{key} = ["code.py:run"]', code="def run(_): 1 / 0")
    with pytest.raises(RuleError, match=r"'code\.py:run' raised ZeroDivisionError.*Dogs bark"):
        Parser(packs=[tmp_path]).parse("Dogs bark.")
