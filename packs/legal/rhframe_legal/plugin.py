"""Registers the legal pack."""

from pathlib import Path

from rhframe.hooks import hookimpl
from rhframe.specs import Pack

RH_API_VERSION = 1


@hookimpl
def rh_packs() -> list[Pack]:
    return [Pack("legal", Path(__file__).parent)]
