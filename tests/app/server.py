"""A real workbench on loopback, started as users start it, and the system's Chromium to drive it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

from refi_advisor.store.database import DATA_SETTING

NO_BROWSER = "needs Chromium: install it (Debian: apt-get install chromium), or set CHROMIUM to Chrome's program"
VIEWPORT = {"width": 1366, "height": 768}


def chromium_path():
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, filter(None, names))), None)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Server:
    def __init__(self, folder, *options, port=None):
        self.folder, self.options, self.port = Path(folder), options, port or free_port()
        self.url, self.log = f"http://127.0.0.1:{self.port}", self.folder / "server.log"

    def start(self):
        command = [sys.executable, "-m", "refi_advisor", "app", "--headless", "--port", str(self.port), *self.options]
        environment = os.environ | {DATA_SETTING: str(self.folder / "data")}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(command, cwd=self.folder, env=environment, stdout=log, stderr=log)
        deadline = time.monotonic() + 120
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                socket.create_connection(("127.0.0.1", self.port), timeout=1).close()
            except OSError:
                time.sleep(0.1)
            else:
                return self
        self.kill()
        raise RuntimeError(f"the workbench did not start:\n{self.log.read_text()}")

    def kill(self):
        self.process.kill()
        self.process.wait()

    __enter__ = start

    def __exit__(self, *_):
        self.kill()
