"""Registers the pack and its step."""

from pathlib import Path

from rhframe import hookimpl
from rhframe.specs import Pack, PostParseStep
from rhframe_duties.steps import add_duties

RH_API_VERSION = 1


@hookimpl
def rh_packs() -> list[Pack]:
    return [Pack("duties", Path(__file__).parent)]


@hookimpl
def rh_post_parse_steps() -> list[PostParseStep]:
    return [PostParseStep("duties", add_duties, pack="duties")]
