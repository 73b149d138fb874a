"""The workbench in real Chromium, on a real server."""

import pytest

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
# The limit is only there to end a failure. A busy machine must not cause one.
expect.set_options(timeout=60_000)

TEXT = "The vet treated six ewes with orf."


@pytest.fixture
def visit(browser):
    """Opens a server's page. No script may fail, and nothing may be fetched from anywhere else."""
    faults = []

    def open_page(server, path="", **settings):
        page = browser.new_page(**settings)
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.on("request", lambda sent: sent.url.startswith((server.url, "blob:")) or faults.append(sent.url))
        page.goto(server.url + path)
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert not faults


def word(page, text):
    return page.locator("#list").get_by_role("option", name=text, exact=True)


def restarted(server, start_server, *arguments):
    server.terminate()
    server.communicate()
    return start_server(*arguments)


def test_a_fix_by_mouse_outlasts_a_restart(start_server, visit):
    options = "--corrections", "mine.corrections"
    server = start_server(*options)
    page = visit(server)
    page.get_by_label("Text to parse").press_sequentially(TEXT)
    expect(page.locator("#list text.t")).to_have_count(8)
    phrase = '#list g[data-at^="3 7 "]'
    was_phrase = page.locator(phrase).count() > 0

    page.locator("#list g", has_text="GNP SUBJ").click()
    expect(page.locator("#tip")).to_contain_text("SUBJ: the subject")
    expect(page.locator("#why")).to_contain_text("GNP The vet as SUBJ of “treated”")
    word(page, "six").hover()
    page.mouse.down()
    word(page, "orf").hover()
    page.mouse.up()
    expect(page.locator("#selected")).to_have_text("six ewes with orf")
    page.get_by_role("button", name=f"This should {'not ' * was_phrase}be a phrase").click()
    expect(page.locator("#preview pre")).to_contain_text("[six ewes with orf]")
    page.get_by_role("button", name="Accept").click()
    expect(page.locator("#toast")).to_contain_text("Saved in mine.corrections")
    expect(page.locator("article")).to_contain_text("corrected")

    page = visit(restarted(server, start_server, *options))
    page.get_by_label("Text to parse").fill(TEXT)
    expect(page.locator("article")).to_contain_text("corrected")
    assert (page.locator(phrase).count() > 0) != was_phrase


def test_a_fix_by_keyboard_alone_outlasts_a_restart(start_server, visit, write_pack):
    options = "--pack", write_pack()
    server = start_server(*options)
    page = visit(server)

    def tab_to(element):
        for _ in range(30):
            if element.evaluate("element => element === document.activeElement"):
                return
            page.keyboard.press("Tab")
        pytest.fail("Tab does not get there")

    expect(page.get_by_label("Text to parse")).to_be_focused()
    page.keyboard.type(TEXT)
    expect(page.locator("#list text.t")).to_have_count(8)
    phrase = '#list g[data-at^="3 7 "]'
    was_phrase = page.locator(phrase).count() > 0
    tab_to(word(page, "The"))
    for key in ["ArrowRight"] * 3 + ["Shift+ArrowRight"] * 3 + ["Enter"]:
        page.keyboard.press(key)
    expect(page.locator("#selected")).to_be_focused()
    tab_to(page.get_by_role("button", name=f"This should {'not ' * was_phrase}be a phrase"))
    page.keyboard.press("Enter")
    expect(page.locator("#effect")).to_contain_text("No other sentence")
    tab_to(page.get_by_role("button", name="Accept"))
    page.keyboard.press("Enter")
    expect(page.locator("#toast")).to_contain_text("/fixes.")
    expect(word(page, "six")).to_be_focused()
    for key in ("Tab", "ArrowDown"):
        page.keyboard.press(key)
    expect(page.locator("#tip")).to_contain_text("a clause")

    page = visit(restarted(server, start_server, *options))
    page.keyboard.insert_text(TEXT)
    expect(page.locator("#list text.t")).to_have_count(8)
    assert (page.locator(phrase).count() > 0) != was_phrase


def test_files_search_approval_and_downloads(start_server, visit, tmp_path):
    (tmp_path / "boats.txt").write_text("".join(f"Boat {number} sank.\n\n" for number in range(1, 301)))
    server = start_server("boats.txt")
    page = visit(server)
    page.get_by_label("Go to sentence number").fill("290")
    page.keyboard.press("Enter")
    expect(word(page, "290")).to_be_in_viewport()
    expect(word(page, "1")).to_have_count(0)
    assert page.locator("article").count() <= 40
    page.keyboard.press("j")
    expect(page.get_by_label("Sentence 291", exact=True).get_by_role("option").first).to_be_focused()
    page.keyboard.press("a")
    expect(page.get_by_label("Sentence 291", exact=True)).to_contain_text("✓ Approved")
    page.locator("#download summary").click()
    with page.expect_download() as saved:
        page.get_by_role("button", name="1 approved tree").click()
    assert " 291)" in saved.value.path().read_text()
    page.locator("#undo").click()
    expect(page.locator("#notices")).to_be_empty()

    table = b"a,b\nThe boat sank in the bay.,We all swam to the shore.\n"
    page.locator("#files").set_input_files({"name": "t.csv", "mimeType": "text/csv", "buffer": table})
    page.get_by_label("The column or key").fill("b")
    page.keyboard.press("Enter")
    expect(word(page, "swam")).to_be_visible()
    page.get_by_label("Search pattern").fill("word:shore|77")
    page.keyboard.press("Enter")
    expect(page.locator(".words .marked")).to_have_text(["77", "shore"])
    page.get_by_label("Arcs").check()
    expect(page.locator("#list g", has_text="root")).to_have_count(2)
    page.locator("#download summary").click()
    with page.expect_download() as saved:
        page.locator("#download").get_by_role("button", name="CoNLL-U").click()
    assert saved.value.path().read_text().count("# text = ") == 2

    page = visit(server, "docs")
    expect(page.locator(".opblock-summary-path")).to_have_count(2)


def test_text_stays_text_and_a_phone_needs_no_sideways_scrolling(start_server, visit):
    markup = "<img/src=x><b>x</b>"
    page = visit(start_server(), viewport={"width": 400, "height": 800})
    text = f"We typed {markup} in {'x' * 90}"
    page.locator("#files").set_input_files(
        {"name": "<img src=x>.txt", "mimeType": "", "buffer": text.encode()}
    )
    expect(page.locator(".words")).to_have_text(text)
    page.locator(".words span").nth(2).click()
    page.locator(".words span").nth(5).click(modifiers=["Shift"])
    expect(page.locator("#selected")).to_contain_text("<img")
    page.locator("#want:enabled, #bar:visible").first.click()
    expect(page.locator("#preview pre")).to_contain_text(markup)
    page.get_by_role("button", name="Accept").click()
    expect(page.locator("#why .correction")).to_contain_text("<")
    expect(page.locator("body script, img:not(h1 img), b:text-is('x')")).to_have_count(0)
    assert page.title() == "rh workbench" and page.evaluate("document.documentElement.scrollWidth") == 400
