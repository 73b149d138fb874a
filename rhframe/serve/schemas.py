"""The bodies of the HTTP API, for its OpenAPI document. `formats.jsonl` writes the answers."""

from __future__ import annotations

from pydantic import BaseModel, Field

from rhframe.plugins.specs import InputKind


class ParseRequest(BaseModel):
    """A text to parse."""

    text: str = Field(examples=["The old pilot sold the boat."])
    input: InputKind = Field(
        "text",
        description="`text` is running prose, `lines` a sentence a line, `tokens` the same already split at "
        "spaces, and `tagged` the same with `word/TAG`.",
    )


class Token(BaseModel):
    """A word or mark. `start` and `end` count code points in the text."""

    text: str
    start: int
    end: int
    tag: str
    lemma: str


class Node(BaseModel):
    """A phrase over the tokens from `start` up to `end`. A token has no children, and its tag as `cat`."""

    cat: str = Field(description="The category, such as GNP.")
    fun: str = Field(description="The function, such as SUBJ.")
    head: bool = Field(description="Whether it heads its parent.")
    score: int = Field(description="The verdict on it: -1, 0 or 1.")
    start: int
    end: int
    penn: list[str] = Field([], description="The Penn brackets that stand for it, outermost first.")
    rule: str = Field("", description="The rule that gave the verdict.")
    children: list[Node]


class Link(BaseModel):
    """The phrase from `start` up to `end`, headed by token `word`, is also the `fun` of token `head`."""

    kind: str
    fun: str
    head: int
    word: int
    start: int
    end: int


class Sentence(BaseModel):
    """As `rh parse --format json` writes it. Later releases may add keys."""

    version: int
    text: str
    start: int
    end: int
    complete: bool = Field(description="False if the tree was put together from fragments.")
    score: int = Field(description="The sum of the verdicts.")
    ties: int = Field(description="The number of distinct parses with the best score.")
    tokens: list[Token]
    tree: Node
    links: list[Link] = []
    warnings: list[str] = []


class Parsed(BaseModel):
    """The sentences of the text, in order."""

    sentences: list[Sentence]


class Health(BaseModel):
    """The server is up, and parses with these."""

    status: str = "ok"
    version: str
    chunker: str
    packs: list[str]


class Refusal(BaseModel):
    """The cause, and what to do about it."""

    error: str
