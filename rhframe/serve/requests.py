"""What the page sends. It is no part of the HTTP API, and may change with any release."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from rhframe.explanation.want import WishKind
from rhframe.formats.drawing import Labels, Style
from rhframe.plugins.specs import InputKind
from rhframe.serve.cards import Look
from rhframe.serve.downloads import FormatName

TYPED_CHARACTERS = 100_000

# A sentence's file and its number there.
Place = tuple[int, int]
Position = Annotated[int, Field(ge=0)]


class View(BaseModel):
    """The typed text comes with each request, so that the server need remember nothing of a visitor."""

    text: str = Field("", max_length=TYPED_CHARACTERS)
    input: InputKind = "text"
    style: Style = "branching"
    labels: Labels = "rh"
    width: int = Field(1000, ge=200, le=10_000)

    @property
    def look(self) -> Look:
        return Look(self.style, self.labels, self.width)


class Cards(View):
    places: list[Place] = Field(max_length=50)


class Listing(View):
    kind: Literal["matches", "doubts"]
    pattern: str = ""


class Selection(View):
    place: Place
    start: Position
    end: Position


class Wished(BaseModel):
    kind: WishKind
    label: str = ""
    start: Position
    end: Position


class Wishes(View):
    place: Place
    wishes: list[Wished] = Field(min_length=1, max_length=200)


class Choice(View):
    fix: str


class Approval(View):
    place: Place
    approved: bool
    revision: str


class Removal(View):
    place: Place
    line: int
    revision: str


class Closing(BaseModel):
    file: int


class Download(View):
    format: FormatName | Literal["approved", "corrections"]
    places: list[Place] = []
