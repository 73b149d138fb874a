"""Makes the pictures in images/ again, those of the workbench in Chromium: python docs/screenshots.py"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

IMAGES = Path(__file__).resolve().parent / "images"
PILOT = "The old pilot sold the boat to a friend."
STYLES = {"tree.svg": "branching", "bars.svg": "bars", "arcs.svg": "arcs"}
FLOCK = """The vet treated the ewes with orf.
She treated the lambs with oxytetracycline.
On Monday we treated the ram with flystrike.
In May we treated the ewe with orf again.
The flock looks healthy.
"""


def photograph(url: str) -> None:
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
        page = browser.new_page(viewport={"width": 1280, "height": 760})
        page.goto(url)
        words = page.locator("article").first.locator(".words span")

        def select(first: int, last: int) -> None:
            words.nth(first).click()
            words.nth(last).click(modifiers=["Shift"])
            page.mouse.move(0, 0)
            page.wait_for_timeout(1500)

        select(5, 6)
        page.screenshot(path=IMAGES / "workbench.png")
        select(3, 6)
        page.locator("#want:enabled, #bar:visible").first.click()
        page.wait_for_selector("#effect:has-text('It changes')")
        page.screenshot(path=IMAGES / "fix.png")


def main() -> None:
    rh = [sys.executable, "-P", "-m", "rhframe"]
    for name, style in STYLES.items():
        subprocess.run([*rh, "parse", "--text", PILOT, "--style", style, "-o", IMAGES / name], check=True)
    serve = [*rh, "serve", "flock.txt", "--corrections", "flock.corrections", "--pack", "./sheep"]
    serve += ["--no-browser", "--port", "0"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "flock.txt").write_text(FLOCK, encoding="utf-8")
        subprocess.run([*rh, "pack", "new", "sheep"], cwd=folder, check=True, capture_output=True)
        with subprocess.Popen(serve, cwd=folder, stderr=subprocess.PIPE, text=True) as server:
            try:
                lines = (re.search(r"serving at (\S+)", line) for line in server.stderr)
                photograph(next(filter(None, lines))[1])
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
