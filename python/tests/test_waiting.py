"""A proof lets other threads run, shows its progress, and can be stopped."""

import io
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import streamer_evans as se

# Far more than any test waits for.
MANY = [f"{k}e-5" for k in range(1, 50_000)]


@pytest.fixture
def foreground() -> Iterator[None]:
    """Lets Ctrl-C through, which a job in the background of a shell ignores."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("foreground")
def test_ctrl_c_stops_a_proof_and_leaves_the_front_usable() -> None:
    def press_ctrl_c() -> None:
        # This thread can only get past the wait if the proof has released the GIL.
        has_begun.wait()
        signal.raise_signal(signal.SIGINT)

    has_begun = threading.Event()
    front = se.Front(-1, 0.1, progress=lambda *_: has_begun.set())
    has_begun.clear()
    threading.Thread(target=press_ctrl_c, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        front.growth_rates(MANY)
    assert "0.0518992245761079" in front.growth(0.144)


def test_a_time_limit_names_the_step() -> None:
    with pytest.raises(se.TimedOut, match="the time limit ran out while"):
        se.Front(-1, 0.1, digits=120, time_limit=0.01).curve()


def test_stopping_one_thread_spares_the_others(curve: se.Curve) -> None:
    other_has_begun = threading.Event()

    def listen(*_: object) -> None:
        if threading.current_thread() is not threading.main_thread():
            other_has_begun.set()
        elif other_has_begun.is_set():
            raise InterruptedError

    front = se.Front(-1, 0.1, progress=listen)
    with ThreadPoolExecutor() as executor:
        other = executor.submit(front.curve)
        other.add_done_callback(lambda _: other_has_begun.set())
        with pytest.raises(InterruptedError):
            front.growth_rates(MANY)
        assert other.result().k_0 == curve.k_0


@pytest.mark.parametrize("is_terminal", [True, False])
def test_only_a_terminal_gets_a_bar(is_terminal: bool, monkeypatch: pytest.MonkeyPatch) -> None:
    stream = io.StringIO()
    monkeypatch.setattr(stream, "isatty", lambda: is_terminal)
    monkeypatch.setattr(sys, "stderr", stream)
    with pytest.raises(se.TimedOut):
        se.Front(-1, 0.1, time_limit=1).growth_rates(MANY)
    assert bool(stream.getvalue()) == is_terminal


def test_ctrl_c_stops_the_command_line(program: Path) -> None:
    words = ["sweep", "--field", "-1", "--diffusion", "0.1", "-k", "0:0.5:100000", "--out", "-"]
    with subprocess.Popen([program, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout is not None
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == 130
