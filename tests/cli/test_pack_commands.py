import subprocess
import sys

import pytest

from rhframe import InputError, SetupError
from rhframe.plugins import catalogue, scaffold

PARSE = ("parse", "--format", "ptb", "--text", "She opened the box with the hammer.")


def test_a_new_pack_changes_a_parse_and_passes_its_own_checks(run_rh, tmp_path):
    run_rh("pack", "new", "case-law")
    both = (*PARSE[:-1], f"{PARSE[-1]} {PARSE[-1].replace('box', 'crate')}")
    assert "(NP (NP" not in run_rh(*both).stdout
    assert run_rh(*both, "--pack", "./case-law").stdout.count("(NP (NP") == 2
    assert run_rh("pack", "check", "case-law").stdout.startswith("1 of 1 examples pass")
    subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path / "case-law", check=True)


def test_check_names_the_rule_whose_example_fails(run_rh, tmp_path):
    scaffold.write_pack("own", tmp_path / "own")
    rules = tmp_path / "own/rhframe_own/rules/attachment.toml"
    rules.write_text(rules.read_text().replace("verdict = 1", "verdict = -1"))
    done = run_rh("pack", "check", "own", status=1)
    assert "attachment.toml:3: rule 'own-contents': [the box with the hammer] is not a phrase" in done.stdout
    assert "0 of 1 examples pass" in done.stderr


@pytest.mark.parametrize("name", ["", "Legal", "a b", "../up", "9lives", "general", "english"])
def test_a_name_that_would_not_install_is_refused(name, tmp_path):
    with pytest.raises(InputError, match="name"):
        scaffold.write_pack(name, tmp_path)
    assert not list(tmp_path.iterdir())


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "README.md").write_text("mine")
    with pytest.raises(InputError, match="already exists"):
        scaffold.write_pack("own", tmp_path)
    assert (tmp_path / "README.md").read_text() == "mine"


def test_rules_are_listed_and_shown(run_rh, tmp_path):
    scaffold.write_pack("own", tmp_path / "own")
    assert run_rh("rules", "--pack", "own").stdout.split()[:4] == ["own-contents", "own", "FN1", "+1"]
    assert "example  She opened [the box" in run_rh("rules", "own-contents", "--pack", "own").stdout
    assert "Did you mean 'own-contents'?" in run_rh("rules", "own-content", "--pack", "own", status=1).stderr


def test_a_listing_says_what_limits_a_rule():
    rules = {rule.id: rule for rule in catalogue.rules_of(["general"])}
    assert catalogue.summary(rules["time-on-verb"]) == rules["time-on-verb"].reason
    assert catalogue.summary(rules["likelier-head"]).endswith(" (a hint; rules scoring only)")
    assert "strength hint\n  scoring  rules\n" in catalogue.describe(rules["likelier-head"])


def test_rules_are_filtered():
    rules = catalogue.rules_of(["general"])
    assert {rule.block for rule in catalogue.select(rules, block="subcat")} == {"Subcat"}
    found = {rule.id for rule in catalogue.select(rules, category="pp", function="VMOD")}
    assert "time-on-verb" in found and "time-on-event" not in found
    with pytest.raises(SetupError, match="The blocks are Coordinate"):
        catalogue.select(rules, block="FN3")


def test_an_audit_tells_a_rule_that_helps_from_one_that_harms(run_rh, tmp_path):
    scaffold.write_pack("own", tmp_path / "own")
    box, hammer = "(NP (DT the) (NN box))", "(PP (IN with) (NP (DT the) (NN hammer)))"
    rows = []
    for objects in (f"(NP {box} {hammer})", f"{box} {hammer}"):
        (tmp_path / "gold.mrg").write_text(f"(ROOT (S (NP (PRP She)) (VP (VBD opened) {objects}) (. .)))")
        _, row = run_rh("rules", "own-contents", "--pack", "own", "--audit", "gold.mrg").stdout.splitlines()
        rows.append(row.split())
    helps, harms = rows
    assert helps[:4] == ["own-contents", "own", "1", "100%"] and float(helps[4]) > 0
    assert harms[3] == "0%" and float(harms[4]) < 0
    assert "absent.mrg" in run_rh("rules", "--audit", "absent.mrg", status=1).stderr


def test_check_warns_of_a_disabled_rule_that_is_nowhere(run_rh, write_pack):
    folder = write_pack(manifest='disable = ["time-on-verb", "time-on-vreb"]')
    warning = "rh: warning: `disable` names 'time-on-vreb', which no known pack has.\n"
    assert run_rh("pack", "check", folder).stderr == warning
