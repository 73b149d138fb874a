import unicodedata

import pytest
from rhframe_english.text.normal import normal_form


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("She can't and won't go.", "She ca n't and wo n't go ."),
        (
            "I’m sure they’ve left Ann’s and the boys’ bags.",
            "I ’m sure they ’ve left Ann ’s and the boys ’ bags .",
        ),
        ("DON'T say you cannot", "DO N'T say you can not"),
        ("O'Neill left at six o'clock in the '90s", "O'Neill left at six o'clock in the '90s"),
        ("a well-kept, 3.5-acre plot", "a well-kept , 3.5-acre plot"),
        ("pre- and post-war", "pre- and post-war"),
        ("It cost $1,200.50, or US$9, up 4%.", "It cost $ 1,200.50 , or US$ 9 , up 4 % ."),
        ("from -3 to .5 by 10:30am on 3/4/2021", "from -3 to .5 by 10:30 am on 3/4/2021"),
        ("pages 10–12 of the Rome–Oslo guide", "pages 10–12 of the Rome – Oslo guide"),
        ("one—two--three", "one — two -- three"),
        ("Well...maybe…not", "Well ... maybe … not"),
        ('"Go (now)," he said', '" Go ( now ) , " he said'),
        ("the file(s) on CD8(+) and p53-/- cells", "the file(s) on CD8(+) and p53-/- cells"),
        ("as shown(see below)[3]", "as shown ( see below ) [ 3 ]"),
        ("(see https://example.org/a_(b)?q=1&r=2).", "( see https://example.org/a_(b)?q=1&r=2 ) ."),
        ("Mail <ann.lee+x@example.co.uk>, or @ann #help", "Mail < ann.lee+x@example.co.uk > , or @ann #help"),
        ("AT&T uses C++ and/or node.js", "AT&T uses C++ and/or node.js"),
        ("Dr. Lee of the U.S. joined Acme Inc.", "Dr. Lee of the U.S. joined Acme Inc ."),
        ("Say no. See no. 4", "Say no . See no. 4"),
        ("It rained.Then it froze", "It rained . Then it froze"),
        ("nice👍🏽👩‍👩‍👧🇳🇴❤️ :-)", "nice 👍🏽 👩‍👩‍👧 🇳🇴 ❤️ :-)"),
        ("\x1b[1;32mGreen.\x1b[0m", "\x1b[1;32mGreen .\x1b[0m"),
        ("ten\xa0kilos", "ten kilos"),
        ("the\u200bdog is inter\u200bnational \u200b now", "the\u200b dog is inter\u200bnational now"),
        ("co\xadoperate\ufeff.", "co\xadoperate\ufeff ."),
        (
            unicodedata.normalize("NFD", "the café's crème."),
            unicodedata.normalize("NFD", "the café 's crème ."),
        ),
    ],
)
def test_tokens(parser, text, expected):
    (segment,) = parser.segments(text, "lines")
    assert [token.text for token in segment.tokens] == expected.split(" ")


@pytest.mark.parametrize(
    ("form", "variants"),
    [
        ('"', ["``", "''", "“", "”", "«", "„"]),
        ("'", ["`", "‘", "’"]),
        ("--", ["—", "–", "---", "―"]),
        ("...", ["…", "...."]),
        ("n't", ["n’t", "nʼt"]),
        ("(", ["-LRB-", "（"]),
        ("Café", ["Cafe\u0301", "Ca\xadfé\u200b", "\x1b[32mCafé"]),
        ("1-2", ["1–2", "1‑2"]),
        ("1/2", ["1\\/2"]),
        ("fine", ["ﬁne"]),
    ],
)
def test_variants_share_a_normal_form(form, variants):
    assert {normal_form(variant) for variant in [form, *variants]} == {form}


def test_a_normal_form_is_short_and_never_empty():
    assert len(normal_form("a" * 50_000)) == 1000
    assert normal_form("\u200b")
