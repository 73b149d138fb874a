"""Measures `rh serve`: typing, a file of 10,000 sentences, and 20 clients at once.

    python tests/benchmarks/serve.py TEXT

It needs Chromium, and starts its own server on a free port of this machine. It fails if a limit is missed.
"""

import argparse
import http.client
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import sync_playwright

from rhframe import Parser
from rhframe.formats import jsonl

DRAWN_MILLISECONDS = 100
GROWTH = 1.02
# From the input event until the frame that shows the new tree has been painted.
TYPE = """text => new Promise(done => {
    const area = document.getElementById("text"), start = performance.now();
    new MutationObserver((_, observer) => {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
    }).observe(document.getElementById("list"), { childList: true, subtree: true });
    area.value = text;
    area.dispatchEvent(new Event("input"));
})"""
# From a jump of the scroll bar until a tree is in the middle of the window.
SCROLL = """share => new Promise(done => {
    const start = performance.now();
    scrollTo(0, share * document.getElementById("list").offsetHeight);
    const drawn = () => [0, 20].some(more => document.elementFromPoint(99, 500 + more).closest("article"));
    const look = () => (drawn() ? done(performance.now() - start) : requestAnimationFrame(look));
    look();
})"""


@contextmanager
def server(*options):
    command = [sys.executable, "-P", "-m", "rhframe", "serve", "--no-browser", "--port", "0", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            lines = (re.search(r"serving at http://127.0.0.1:(\d+)", line) for line in process.stderr)
            yield int(next(filter(None, lines))[1]), psutil.Process(process.pid)
        finally:
            process.terminate()


def megabytes(process):
    return sum(one.memory_info().rss for one in [process, *process.children(recursive=True)]) / 2**20


def spread(times):
    return f"median {median(times):.0f} ms, 95% within {most(times):.0f} ms, worst {max(times):.0f} ms"


def most(times):
    return sorted(times)[int(0.95 * (len(times) - 1))]


def in_the_browser(sentences, count):
    with server() as (port, process), sync_playwright() as driver, tempfile.TemporaryDirectory() as folder:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        page.set_default_timeout(300_000)
        page.goto(f"http://127.0.0.1:{port}/")
        page.wait_for_selector("#welcome")
        times = [page.evaluate(TYPE, text) for text in sentences[:101]][1:]
        print(f"a typed sentence is drawn: {spread(times)}")

        file = Path(folder, "long.txt")
        file.write_text("\n".join(islice(cycle(sentences), count)), encoding="utf-8")
        page.check("#lines")
        start = time.perf_counter()
        page.set_input_files("#files", file)
        page.wait_for_selector(f"#summary:text-is('{count:,} sentences')")
        page.wait_for_selector("article svg")
        print(f"{count:,} sentences open in {time.perf_counter() - start:.1f} s")
        chance = random.Random(1)
        jumps = [page.evaluate(SCROLL, 0.99 * chance.random()) for _ in range(20)]
        print(
            f"a jump of the scroll bar: {spread(jumps)}; {page.locator('article').count()} trees on the page"
        )
        page.fill("#pattern", "VP < (NP < PP)")
        start = time.perf_counter()
        page.press("#pattern", "Enter")
        page.wait_for_selector(".remarks")
        first = time.perf_counter() - start
        page.wait_for_selector("#summary:has-text('Matches')")
        print(f"a search: first matches in {first:.1f} s, all in {time.perf_counter() - start:.1f} s")
        print(f"the server has {megabytes(process):.0f} MB")
        browser.close()
    return most(times) <= DRAWN_MILLISECONDS


def under_load(parser, sentences, clients, seconds, jobs):
    texts = sentences[:500]
    answers = [
        f'{{"sentences": [{", ".join(jsonl.write(s).strip() for s in parser.parse(t))}]}}' for t in texts
    ]

    def client(seed):
        chance, times, wrong = random.Random(seed), [], 0
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        while (start := time.perf_counter()) < end:
            at = chance.randrange(len(texts))
            connection.request("POST", "/parse", json.dumps({"text": texts[at]}))
            response = connection.getresponse()
            wrong += (response.status, response.read().decode()) != (200, answers[at])
            times.append(1000 * (time.perf_counter() - start))
        return times, wrong

    with server("--jobs", str(jobs)) as (port, process), ThreadPoolExecutor(clients) as pool:
        end = time.perf_counter() + seconds
        results, memory = pool.map(client, range(clients)), []
        for _ in range(6):
            time.sleep(seconds / 6)
            memory.append(megabytes(process))
        results = list(results)
    times, wrong = [one for own, _ in results for one in own], sum(wrong for _, wrong in results)
    print(f"{clients} clients for {seconds} s: {len(times):,} answers, {wrong} wrong; {spread(times)}")
    print("memory at each sixth of that time, in MB:", *(f"{size:.1f}" for size in memory))
    return not wrong and memory[-1] <= GROWTH * memory[1]


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("text", type=Path)
    arguments.add_argument("--sentences", type=int, default=10_000, help="0 leaves out the browser")
    arguments.add_argument("--clients", type=int, default=20, help="0 leaves out the load")
    arguments.add_argument("--seconds", type=int, default=60)
    arguments.add_argument("--jobs", type=int, default=1)
    asked = arguments.parse_args()
    parser = Parser()
    segments = parser.segments(asked.text.read_text(encoding="utf-8")[:500_000])
    sentences = list(dict.fromkeys(" ".join(segment.text.split()) for segment in segments))
    print(f"{sum(len(segment.tokens) for segment in segments) / len(segments):.0f} tokens a sentence")
    drawn = not asked.sentences or in_the_browser(sentences, asked.sentences)
    served = not asked.clients or under_load(parser, sentences, asked.clients, asked.seconds, asked.jobs)
    sys.exit(None if drawn and served else "A limit is missed.")


if __name__ == "__main__":
    main()
