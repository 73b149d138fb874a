"""Follows docs/pack-tutorial.md: writes each file that it shows, and runs each console session."""

import re
import shlex

import pytest

# A block of commands with their output, or a file whose first line is a comment with its path.
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)


def core_files(environment):
    packages = ("rhframe", "rhframe_english", "rhframe_general")
    files = [
        file for name in packages for file in environment.folder.glob(f"venv/**/site-packages/{name}/**/*")
    ]
    return {file: file.read_bytes() for file in files if file.is_file() and file.suffix != ".pyc"}


@pytest.mark.slow
def test_the_tutorial_works_in_a_clean_environment(checkout, new_environment, wheel):
    environment = new_environment()
    environment.pip("install", "--no-compile", wheel)
    before, trees = core_files(environment), []
    for language, block in BLOCK.findall((checkout / "docs/pack-tutorial.md").read_text(encoding="utf-8")):
        if language == "sh":  # the step that needs the teacher, which tests/adaptation runs
            continue
        if language != "console":
            path = environment.folder / block.partition("\n")[0].removeprefix("# ")
            path.parent.mkdir(exist_ok=True)
            path.write_text(block, encoding="utf-8")
            continue
        for step in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, *shown = step.splitlines()
            program, *arguments = shlex.split(command)
            output = {"pip": environment.pip, "rh": environment.rh}[program](*arguments)
            for line in shown:
                assert re.search(".*".join(map(re.escape, line.split("..."))), output), (command, output)
            if output.startswith("(ROOT"):
                trees.append(output)
    assert trees[0] != trees[1] == trees[-2] and trees[-1] == trees[0]
    assert "depot" not in environment.rh("plugins")
    assert before and core_files(environment) == before
