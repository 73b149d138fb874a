"""A real Dask scheduler and real worker processes, all on the loopback interface."""

import os
import subprocess
import sys

import pytest

from rhframe import Parser, SetupError
from rhframe.plugins.registry import registry

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.slow

PARSE = [sys.executable, "-m", "rhframe", "parse", "--format", "json"]


class Cluster:
    def __init__(self, address, client):
        self.address = address
        self.client = client
        self.workers = []

    def add_worker(self, name, folder=None, **environment):
        command = [sys.executable, "-m", "distributed.cli.dask_worker", self.address, "--name", name]
        options = ["--host", "127.0.0.1", "--nthreads", "2", "--no-nanny", "--no-dashboard"]
        options += ["--dashboard-address", "127.0.0.1:0"]
        worker = subprocess.Popen(
            command + options, cwd=folder, env=os.environ | environment, stderr=subprocess.DEVNULL
        )
        self.workers.append(worker)
        self.client.wait_for_workers(len(self.workers), timeout=200)


@pytest.fixture
def cluster():
    options = {
        "host": "127.0.0.1",
        "scheduler_port": 0,
        "dashboard_address": "127.0.0.1:0",
        "protocol": "tcp",
    }
    with distributed.LocalCluster(n_workers=0, **options) as local, distributed.Client(local) as client:
        cluster = Cluster(local.scheduler_address, client)
        yield cluster
        for worker in cluster.workers:
            worker.kill()
            worker.wait()


def test_a_run_survives_the_death_of_a_worker(cluster, tmp_path):
    # Padding makes many batches out of few words, more than can be under way at once.
    corpus = tmp_path / "corpus.txt"
    corpus.write_text("".join(f"The crew of boat {n} {' ' * 4000} left the bay.\n" for n in range(160)))
    expected = subprocess.run([*PARSE, corpus], capture_output=True, check=True).stdout
    cluster.add_worker("first")
    cluster.add_worker("second")
    with subprocess.Popen([*PARSE, corpus, "--scheduler", cluster.address], stdout=subprocess.PIPE) as run:
        # The output is far larger than a pipe holds, so the run is still midway.
        output = run.stdout.readline()
        cluster.workers[0].kill()
        output += run.stdout.read()
    assert run.returncode == 0
    assert output == expected


def test_a_worker_with_other_plugins_is_refused_by_name(cluster, tmp_path):
    (tmp_path / "extra_plugin.py").write_text("RH_API_VERSION = 1\n")
    metadata = tmp_path / "extra_plugin-3.1.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: extra-plugin\nVersion: 3.1\n")
    (metadata / "entry_points.txt").write_text("[rhframe]\nextra = extra_plugin\n")
    cluster.add_worker("odd-one", PYTHONPATH=os.pathsep.join([str(tmp_path), *sys.path]))
    result = subprocess.run(
        [*PARSE, "--text", "Go.", "--scheduler", cluster.address], capture_output=True, text=True
    )
    assert (result.returncode, result.stdout) == (1, "")
    assert "worker odd-one" in result.stderr
    assert "is 3.1 there and missing here" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_worker_reads_an_edited_pack_again_and_finds_a_relative_model(
    cluster, run_rh, write_pack, shared, tmp_path
):
    pytest.importorskip("rhframe_nltk")
    step = "from .helper import NOTE\ndef note(sentence):\n    sentence.warnings.append(NOTE)\n"
    pack = write_pack(manifest='steps = ["steps.py:note"]', steps=step, helper="NOTE = 'first'")
    (tmp_path / "tagger").symlink_to(shared / "data/nltk_data")
    cluster.add_worker("elsewhere", folder=pack)
    arguments = "parse", "--text", "Go.", "--pack", "./mine", "--scheduler", cluster.address
    assert "first" in run_rh(*arguments).stderr
    (pack / "helper.py").write_text("NOTE = 'the second'")
    assert "the second" in run_rh(*arguments).stderr
    assert "Go/" in run_rh(*arguments, "--chunker", "nltk", "--model", "tagger").stdout


def test_a_worker_without_rhframe_is_refused_by_name(cluster, run_rh, tmp_path):
    (tmp_path / "hidden").mkdir()
    (tmp_path / "hidden/sitecustomize.py").write_text("import sys; sys.modules['rhframe'] = None")
    cluster.add_worker("bare", PYTHONPATH=str(tmp_path / "hidden"))
    message = run_rh("parse", "--text", "Go.", "--scheduler", cluster.address, status=1).stderr
    assert "worker bare" in message and "Install this rhframe there" in message


def test_a_worker_refuses_a_pack_that_differs_from_the_callers(write_pack):
    from rhframe.scaling.cluster import _Task
    from rhframe.scaling.digests import digests

    pack = write_pack()
    recipe = Parser(packs=[pack]).recipe
    task = _Task(recipe, registry().versions(), digests(recipe), isinstance, object)
    (pack / "abbreviations.txt").write_text("qv.")
    with pytest.raises(SetupError, match="its pack 'mine' differs"):
        task("The worker")


def test_tls_needs_dasks_own_settings(run_rh, cluster):
    address = cluster.address.replace("tcp://", "tls://")
    assert "no TLS certificate" in run_rh("parse", "--text", "Go.", "--scheduler", address, status=1).stderr
