"""A fresh server on loopback and a Chromium to visit it, for the benchmarks and the browser tests."""

import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
_START_WITHIN_S = 60


@dataclass(frozen=True)
class Server:
    """`started` is the moment of the launch, by `time.perf_counter`."""

    url: str
    pid: int
    started: float


def streamlit(script: Path = ROOT / "app.py") -> list[str]:
    """The command that serves a script."""
    return [sys.executable, "-m", "streamlit", "run", str(script)]


@contextmanager
def running(
    command: Sequence[str | Path],
    folder: Path = ROOT,
    environment: Mapping[str, str] | None = None,
    port: int = 0,
) -> Iterator[Server]:
    """Start a server on a free port by default, wait until it listens, and stop it afterwards."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    flags = [f"--server.port={port}", "--server.address=127.0.0.1", "--server.headless=true"]
    started = time.perf_counter()
    process = subprocess.Popen([*command, *flags], cwd=folder, env=environment, stdout=subprocess.DEVNULL)
    try:
        while not _listens(port):
            if process.poll() is not None or time.perf_counter() - started > _START_WITHIN_S:
                raise RuntimeError("The server did not start")
            time.sleep(0.02)
        yield Server(f"http://127.0.0.1:{port}", process.pid, started)
    finally:
        process.kill()
        process.wait()


@contextmanager
def chromium() -> Iterator[Browser]:
    """The Chromium on the PATH, or else Playwright's own."""
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found)


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
