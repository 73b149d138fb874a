import json
from contextlib import ExitStack

import pytest

pytest.importorskip("fastapi_offline")

from starlette.testclient import TestClient

from rhframe import Parser
from rhframe.readers.options import ReadOptions
from rhframe.serve.app import create_app
from rhframe.serve.guard import Access
from rhframe.serve.sources import Sources
from rhframe.serve.workbench import Workbench


class Client(TestClient):
    """Calls the application in this process, as the page does."""

    text = "The vet treated six ewes with orf."

    def ask(self, route, status=200, **body):
        """The answer, or the last line of one that tells its progress."""
        response = self.post(f"/workbench/{route}", json={"text": self.text, "place": [0, 1]} | body)
        assert response.status_code == status, response.text
        return json.loads(response.text.splitlines()[-1])

    def edit(self, route, status=200, **body):
        return self.ask(route, status, revision=self.ask("state")["revision"], **body)

    def open(self, name, data, **options):
        response = self.post("/workbench/open", params={"name": name, **options}, content=data)
        return json.loads(response.text.splitlines()[-1])

    def download(self, format, *places, **body):
        body = {"text": self.text, "format": format, "places": places or [[0, 1]]} | body
        return self.post("/workbench/download", json=body).text

    def is_phrase(self, start=3, end=7):
        return self.ask("why", start=start, end=end)["isPhrase"]

    def fixes(self, start=3, end=7):
        """For the opposite of what the parser makes of some words, whichever that is."""
        kind = "no-phrase" if self.is_phrase(start, end) else "phrase"
        return self.ask("fixes", wishes=[{"kind": kind, "start": start, "end": end}])["fixes"]


@pytest.fixture
def client_of(parser):
    with ExitStack() as stack:

        def build(corrections=(), pack=None, access=None, jobs=1, **options):
            own = Parser(packs=[pack] if pack else [], **options) if pack or options else parser
            workbench = Workbench(own, Sources(corrections, own.recipe.packs))
            app = create_app(workbench, access or Access(), ReadOptions(), jobs)
            return stack.enter_context(Client(app, base_url="http://localhost"))

        yield build


@pytest.fixture
def client(client_of):
    return client_of()
