"""Closed classes of words that tell where sentences begin and where they cannot end."""

from typing import Final


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# With a capital, these almost always begin a sentence, since they are seldom part of a name.
STARTERS: Final = _words("""
    a an the this that these those each every some any no all both either neither many most much more few
    several such other others another one two three none nobody nothing everyone everything someone
    i we you he she it they there here my our your his her its their
    who what when where why how which whether
    and but or nor so yet if as because since although though while whereas unless until once after before
    in on at by for from to of with without within about among between during under over through despite
    according unlike like across against besides
    however therefore thus hence moreover furthermore meanwhile nevertheless nonetheless instead also then now
    still even only not just finally next later last earlier today yesterday currently recently previously
    similarly separately additionally consequently indeed otherwise perhaps maybe sometimes together overall
    is are was were do does did has have had can could would should must please let thanks thank yes
    see compare accord
""")

# In text of one case, only these show that a sentence begins after an abbreviation.
SUBJECTS: Final = _words("i we he she it they there however")

# A heading or a sentence does not end with one of these.
LINKS: Final = _words("""
    a an the my our your his its their and or but nor of in on at by for from to with into as than that
    is are was were has have had , ; & ( - -- /
""")

# After a quoted question or exclamation, these carry the sentence on: "Why?" Ann asked.
REPORTING: Final = _words("""
    said says asked asks cried cries shouted shouts exclaimed exclaims replied replies whispered yelled
    demanded wondered wonders called answered screamed muttered inquired added
""")

# A single capital after one of these is a label, not an initial: "vitamin D."
LABELLED: Final = _words("""
    vitamin hepatitis type class group grade plan phase stage section part appendix exhibit figure table
    panel series model option category level block annex schedule protein factor kinase war
    size gate row platform terminal building room wing unit lot zone line route track point step item letter
    key drive version variant form chapter article title subpart count side team grades sizes
""")

# These follow a time of day with a capital: "9 a.m. Monday".
TIMES: Final = _words("""
    monday tuesday wednesday thursday friday saturday sunday eastern central pacific mountain
""")

# These begin a citation, and so a sentence.
CITING: Final = _words("Id. Ibid. Cf. Ante Post Supra")
