# SPDX-License-Identifier: GPL-3.0-or-later
"""Fixtures shared by all Python tests."""

import json
import os
import random
import socket
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


class Cli:
    """Runs entrain-cli as a user would."""

    def __init__(self, path):
        self.path = path

    def run(self, *args, status=0, env=None, timeout=240):
        done = subprocess.run([self.path, *map(str, args)], capture_output=True, text=True,
                              env={**os.environ, **(env or {})}, timeout=timeout)
        assert done.returncode == status, done.stderr
        for report in ("Sanitizer", "runtime error:", "CRITICAL"):
            assert report not in done.stderr, done.stderr
        return done

    def json(self, *args, **options):
        return json.loads(self.run(*args, "--json", **options).stdout)


def is_free(port):
    with socket.socket() as probe:
        try:
            probe.bind(("127.0.0.1", port))
        except OSError:
            return False
    return True


@pytest.fixture
def free_port():
    """Gives the first of five free loopback ports, below those that the system hands out."""
    def find():
        while True:
            first = random.randrange(10000, 29000, 5)
            if all(is_free(first + i) for i in range(5)):
                return first
    return find


@pytest.fixture
def spawn(cli):
    """Starts entrain-cli in the background, and kills what is left after the test."""
    started = []

    def start(*args):
        started.append(subprocess.Popen([cli.path, *map(str, args)], stderr=subprocess.PIPE,
                                        text=True))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()
        process.stderr.close()


@pytest.fixture(scope="session")
def build_dir():
    return Path(os.environ.get("ENTRAIN_BUILD_DIR", ROOT / "_build"))


@pytest.fixture(scope="session")
def cli(build_dir):
    return Cli(build_dir / "entrain-cli")


@pytest.fixture(scope="session")
def data():
    """The folder of real recordings, which are not part of the project."""
    folder = Path(os.environ.get("ENTRAIN_TEST_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("no real recordings: set ENTRAIN_TEST_DATA")
    return folder


@pytest.fixture(scope="session", autouse=True)
def private_user_folders(tmp_path_factory):
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"):
        os.environ[name] = str(tmp_path_factory.mktemp(name.lower()))
