"""Measures start-up, growth with the input, a very long sentence, idle rules, and two jobs against one.

    python tests/benchmarks/limits.py TEXT --pack wsj

Commands are timed from start to exit. Run it on an idle machine with two cores or more.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

CLAUSES = (
    "the crew loaded the crates that the owner had ordered in May",
    "the pilot said that the channel was too shallow for a ship of that size",
    "two of the passengers, both from Oslo, asked for a cabin on the upper deck",
    "the captain wanted to leave before the wind and the tide turned",
)
IDLE_RULE = """
[[rule]]
id = "idle-{0}"
block = "FN1"
on = "WH"
when = {{ head = "lemma:sell|word{0}", dep = "place" }}
verdict = {1}
reason = "Only questions have this function."
example = "[What did we sell]?"
"""


def command(*arguments):
    """The seconds and the peak megabytes of one `rh parse`."""
    start = time.perf_counter()
    call = [sys.executable, "-P", "-m", "rhframe", "parse", "--format", "ptb", *map(str, arguments)]
    process = subprocess.Popen(call, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(call)} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def start_up():
    seconds, memory = sorted(command("--text", "The dog barked.") for _ in range(5))[2]
    print(f"one sentence, median of 5: {seconds:.2f} s, {memory:.0f} MB")


def growth(text, packs, scratch):
    options = [f"--pack={pack}" for pack in packs]
    files = {times: scratch / f"{times}.txt" for times in (1, 10, 30)}
    for times, file in files.items():
        file.write_text(f"{text}\n\n" * times, encoding="utf-8")
    once, tenfold = command(files[1], *options), command(files[10], *options)
    print(
        f"ten times the text: {tenfold[0] / once[0]:.1f} times as long, {tenfold[1] / once[1]:.2f} the memory"
    )
    one, two = (command(files[30], "--jobs", jobs, *options)[0] for jobs in (1, 2))
    print(f"two jobs on thirty times the text: {one / two:.2f} times as fast as one")


def timed(parser, text):
    start = time.process_time()
    sentences = parser.parse(text)
    return time.process_time() - start, sentences


def long_sentence(parser):
    seconds, (sentence,) = timed(parser, "At dawn " + ", and ".join(CLAUSES * 7) + ".")
    pending, clauses = [sentence.tree], 0
    for node in pending:
        pending += node.children
        clauses += node.fun == "SUBJ"
    print(f"{len(sentence.tokens)} tokens in one sentence: {seconds:.3f} s, {clauses} clauses with a subject")


def idle_rules(text, packs, scratch):
    from rhframe import Parser

    folder = scratch / "idle"
    (folder / "rules").mkdir(parents=True)
    (folder / "pack.toml").write_text('format = 1\nname = "idle"\n', encoding="utf-8")
    rules = (IDLE_RULE.format(number, 1 - 2 * (number % 2)) for number in range(1000))
    (folder / "rules" / "idle.toml").write_text("".join(rules), encoding="utf-8")
    parsers = [Parser(packs=packs), Parser(packs=[*packs, folder])]
    totals = [0.0, 0.0]
    for number, paragraph in enumerate([part for part in text.split("\n\n") if "?" not in part] * 2):
        for side in (number % 2, 1 - number % 2):
            totals[side] += timed(parsers[side], paragraph)[0]
    print(f"1,000 idle rules: {100 * (totals[1] / totals[0] - 1):+.1f}% time")


def main():
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("text", type=Path)
    options.add_argument("--pack", action="append", default=[])
    arguments = options.parse_args()
    text = arguments.text.read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        # A child's peak memory starts at this process's, so the commands run while that is small.
        start_up()
        growth(text, arguments.pack, Path(scratch))
        from rhframe import Parser

        long_sentence(Parser(packs=arguments.pack))
        idle_rules(text, arguments.pack, Path(scratch))


if __name__ == "__main__":
    main()
