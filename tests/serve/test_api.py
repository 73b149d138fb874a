"""The HTTP API, and who may call the server."""

import json
import random
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import httpx
import pytest
from typer.testing import CliRunner

from rhframe.cli.main import build_app
from rhframe.formats import jsonl
from rhframe.serve import listening, schemas
from rhframe.serve.guard import BODY_BYTES, Access

TEXT = "The boat was sold by Zoë 😀.\r\n\r\nShe tried to buy it back."


def expected(parser, text, input="text"):
    return {"sentences": [json.loads(jsonl.write(sentence)) for sentence in parser.parse(text, input)]}


@pytest.mark.parametrize(("text", "input"), [(TEXT, "text"), ("", "text"), ("It/PRP sank/VBD", "tagged")])
def test_parse_answers_as_the_json_format_does(client, parser, text, input):
    answer = client.post("/parse", json={"text": text, "input": input}).json()
    assert answer == expected(parser, text, input)
    assert schemas.Parsed.model_validate(answer).model_dump(exclude_unset=True) == answer


def test_a_long_text_keeps_its_order_and_offsets(client, parser):
    text = "\n\n".join(f"Boat {number} sank in the bay." for number in range(200))
    assert client.post("/parse", json={"text": text}).json() == expected(parser, text)


def test_json_counts_whatever_its_content_type(client):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    assert client.post("/parse", content=b'\xef\xbb\xbf{"text": "It sank."}', headers=form).json()[
        "sentences"
    ]


@pytest.mark.parametrize(
    "body",
    [
        *(b"", b"It sank.", b"[]", b"{}", b'{"text": 1}', b'{"text": null}', b'{"text": "caf\xe9"}'),
        *(b'{"text": "\\ud800"}', b'{"text": "a", "input": "csv"}', b'{"text": "a b", "input": "tagged"}'),
        pytest.param(b"[" * 100_000, id="deep"),
    ],
)
def test_an_unusable_body_is_refused_with_its_cause(client, body):
    response = client.post("/parse", content=body)
    assert response.status_code == 422 and list(response.json()) == ["error"]


def test_the_size_of_a_body_is_limited_with_or_without_a_length(client):
    for content in (b" " * (BODY_BYTES + 1), iter([b" " * BODY_BYTES, b"{}"])):
        response = client.post("/parse", content=content)
        assert response.status_code == 413 and "1,000,000 bytes" in response.json()["error"]


def test_health_openapi_and_wrong_routes(client):
    assert client.get("/health").json()["packs"] == ["general"]
    assert list(client.get("/openapi.json").json()["paths"]) == ["/parse", "/health"]
    assert client.get("/parse").status_code == 405 and "/docs" in client.get("/nowhere").json()["error"]
    assert client.get("/static/%2e%2e/app.py").status_code == 404


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:9000", "Origin": "http://127.0.0.1:9000"}, 200),
        ({"Host": "[::1]:9000"}, 200),
        *(({"Host": host}, 403) for host in ("other.example", "localhost.other.example", "192.0.2.1", "")),
        *(({"Origin": origin}, 403) for origin in ("http://other.example", "http://localhost:1", "null")),
    ],
)
def test_a_foreign_host_or_origin_is_refused(client, headers, status):
    assert client.post("/parse", json={"text": "It sank."}, headers=headers).status_code == status
    assert client.get("/", headers=headers).status_code == status


def test_a_server_that_others_can_reach_changes_nothing(client_of, tmp_path):
    client = client_of([tmp_path / "a.corrections"], access=Access(True, frozenset({"parser.example"})))
    for host, status in (("parser.example", 200), ("192.0.2.1:80", 200), ("other.example", 403)):
        assert client.get("/health", headers={"Host": host}).status_code == status
    fix = client.fixes()[-1]["id"]
    for route in ("accept", "approve", "remove", "undo", "close", "open?name=a", "disagreements"):
        assert "--host" in client.edit(route, 403, fix=fix, approved=True, line=1, file=1)["error"]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("address", "options", "public"),
    [
        ("127.0.0.1", [], False),
        ("0.0.0.0", ["--host", "0.0.0.0"], True),
        ("::1", ["--allow-host", "a"], True),
    ],
)
def test_the_command_says_when_it_has_no_login(monkeypatch, address, options, public):
    """The socket is a mock, so that no test listens beyond this machine."""
    listener = mock.MagicMock()
    listener.__enter__().getsockname.return_value = address, 9000
    monkeypatch.setattr(listening, "listen", listen := mock.Mock(return_value=listener))
    monkeypatch.setattr(listening, "run", mock.Mock())
    said = CliRunner().invoke(build_app(["serve"]), ["serve", "--no-browser", *options]).output
    assert listen.call_args.args[0] == ("0.0.0.0" if "--host" in options else "127.0.0.1")
    assert ("no login" in said) == ("Writing is off" in said) == public and "serving at" in said


def test_the_command_says_why_corrections_will_not_be_saved(start_server, tmp_path):
    (tmp_path / "a.corrections").write_text("# rh corrections 1\n", encoding="utf-16")
    said = start_server("--corrections", "a.corrections").said
    assert "a.corrections is only read" in said and "until the server stops" in said


def test_a_port_in_use(monkeypatch, run_rh):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert "--port" in run_rh("serve", "--no-browser", "--port", port, status=1).stderr
        monkeypatch.setattr(listening, "PORT", port)
        with listening.listen("127.0.0.1", None) as other:
            assert other.getsockname()[1] != port


def test_jobs_give_many_clients_their_own_answers_and_obey_a_fix(start_server, parser, tmp_path):
    (tmp_path / "a.txt").write_text("It sank.")
    server = start_server("a.txt", "missing.txt", "--jobs", 2)
    assert "missing.txt: no such file" in server.said
    chance = random.Random(19)
    texts = [" ".join(chance.sample(TEXT.split(), 7)) for _ in range(40)]
    with (
        httpx.Client(base_url=server.url, trust_env=False, timeout=120) as client,
        ThreadPoolExecutor(20) as pool,
    ):
        answers = pool.map(lambda text: client.post("/parse", json={"text": text}).json(), texts)
        assert list(answers) == [expected(parser, text) for text in texts]
        assert client.post("/parse", json={"text": "a b", "input": "tagged"}).status_code == 422
        wish = {"place": [1, 1], "wishes": [{"kind": "tag", "label": "NN", "start": 1, "end": 2}]}
        fix = client.post("/workbench/fixes", json=wish).json()["fixes"][-1]
        client.post("/workbench/accept", json={"fix": fix["id"]}).raise_for_status()
        assert (
            client.post("/parse", json={"text": "It sank."}).json()["sentences"][0]["tokens"][1]["tag"]
            == "NN"
        )
    server.send_signal(signal.SIGINT)
    unsaved, said = server.communicate()
    assert "tag NN: [sank]" in unsaved and "in no file" in said and "Traceback" not in said
    assert server.returncode == 130
