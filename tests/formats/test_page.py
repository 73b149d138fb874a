"""The HTML page in a real browser."""

import pytest

from rhframe.formats import page as html

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
# The limit is only there to end a failure. A busy machine must not cause one.
expect.set_options(timeout=60_000)


@pytest.fixture
def show(browser, tmp_path):
    def open_page(sentences, **settings):
        path = tmp_path / "trees.html"
        path.write_text(html.header() + "".join(map(html.write, sentences)) + html.footer(), encoding="utf-8")
        page = browser.new_page(offline=True, **settings)
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()


def node(page, label):
    return page.locator("g:visible", has_text=label)


def test_hovering_stepping_and_keys(show, ambiguous):
    page = show([ambiguous])
    tip = page.locator("#tip")
    node(page, "NP OBJ").hover()
    expect(tip).to_contain_text("features: landmark noun")
    node(page, "PP NMOD").hover()
    expect(tip).to_contain_text("score +1 by rule place-on-landmark")

    page.get_by_label("Next reading").click()
    expect(page.locator("figcaption:visible")).to_have_text("reading 2 of 2, score 0")
    expect(node(page, "PP VMOD")).to_have_count(1)
    expect(node(page, "PP NMOD")).to_have_count(0)

    for key in ("Tab", "ArrowDown", "ArrowDown"):
        page.keyboard.press(key)
    expect(tip).to_contain_text("head: We/PRP")
    page.get_by_label("Previous reading").click()
    expect(node(page, "PP NMOD")).to_have_count(1)


def test_markup_in_a_sentence_stays_text(show, chain_of):
    words = ["<script>document.title='x'</script>", "</noscript></title><img/src=x>", "&lt;"]
    sentence = chain_of(words)
    sentence.source = "<b>a.txt"
    page = show([sentence])
    expect(page.locator("h2")).to_have_text(" ".join(words))
    expect(page.locator("text.t")).to_have_text(words)
    page.locator("g.w").first.hover()
    expect(page.locator("#tip")).to_contain_text(words[0])
    assert page.title() == "Parse trees"
    expect(page.locator("body script, img, b")).to_have_count(0)


def test_the_page_that_the_command_writes(browser, run_rh, tmp_path):
    text = "The dogs barks at a man with a stick.\nWe typed <script>document.title='x'</script> twice."
    options = ("--input", "lines", "--best", 2, "--scoring", "symbolic", "--format", "html")
    run_rh("parse", "--text", text, *options, "--output", "run.html")
    page = browser.new_page(offline=True)
    page.goto((tmp_path / "run.html").as_uri())
    first = page.locator("section").first
    first.locator("g.b:visible").first.hover()
    expect(page.locator("#tip")).to_contain_text("score -1 by rule")
    first.get_by_label("Next reading").click()
    expect(first.locator("figcaption:visible")).to_contain_text("reading 2 of 2")
    expect(page.locator("h2")).to_have_text(text.splitlines())
    assert page.title() == "Parse trees"
    page.close()


def test_trees_below_the_fold_are_there_for_screenshots_and_print(show, park):
    page = show([park] * 320)
    expect(page.locator("svg")).to_have_count(300)
    page.emulate_media(media="print")
    expect(page.locator("svg")).to_have_count(320)


def test_search_penn_labels_and_key(show, park, sentence_from):
    page = show([sentence_from("(S* (NP|SUBJ (PRP* It)) (VP* (VBD* sank)))"), park])
    page.get_by_label("Search").fill("PP oslo")
    expect(page.locator("#found")).to_have_text("1 of 2")
    expect(page.locator("h2:visible")).to_have_attribute("data-number", "2")
    expect(page.locator("g.marked")).to_have_count(2)
    page.get_by_label("Penn labels").check()
    expect(node(page, "PP")).to_have_text(["PP"])
    page.get_by_text("Key to the labels").click()
    expect(page.locator("dl div", has_text="VPFINS")).to_contain_text("finite verb phrase")


def test_in_a_long_run_trees_are_drawn_when_they_come_near(show, park):
    page = show([park] * 600)
    expect(page.locator("section").first.locator("svg")).to_be_visible()
    page.locator("section").last.scroll_into_view_if_needed()
    expect(page.locator("section").last.locator("svg")).to_be_visible()
    assert page.locator("svg").count() < 340


def test_without_scripts_every_reading_shows(show, ambiguous):
    expect(show([ambiguous], java_script_enabled=False).locator("svg:visible")).to_have_count(2)
