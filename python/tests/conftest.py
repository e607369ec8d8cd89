"""Proofs that several tests share, and the command line of the wheel."""

import subprocess
import sysconfig
from collections.abc import Callable
from pathlib import Path

import pytest

import streamer_evans as se


@pytest.fixture(scope="session")
def front() -> se.Front:
    return se.Front("-1", "0.1")


@pytest.fixture(scope="session")
def curve(front: se.Front) -> se.Curve:
    return front.curve()


@pytest.fixture(scope="session")
def program() -> Path:
    return Path(sysconfig.get_path("scripts"), "streamer-evans")


@pytest.fixture(scope="session")
def cli(program: Path) -> Callable[..., str]:
    def run(words: str, *paths: Path, status: int = 0) -> str:
        done = subprocess.run([program, *words.split(), *paths], capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        return done.stdout

    return run
