"""A real Dask scheduler and workers, as processes that listen on loopback only."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

from distributed import Client

ROOT = Path(__file__).resolve().parents[1]
SERVE = """
import asyncio, sys
for name in ["qgis", "PyQt5", "PyQt6", *sys.argv[3:]]:
    sys.modules[name] = None
from distributed import Scheduler, Worker

async def serve(role, file):
    local = dict(host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0")
    if role == "scheduler":
        node = Scheduler(port=0, scheduler_file=file, **local)
    else:
        node = Worker(scheduler_file=file, nthreads=1, local_directory=".", **local)
    async with node:
        await node.finished()

asyncio.run(serve(*sys.argv[1:3]))
"""


class Cluster:
    """The scheduler cannot import Crownwise. Workers have the folders that pip installs."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []
        self._file = folder / "scheduler.json"

    def __enter__(self):
        self.scheduler = self._start("scheduler", self.folder, "crownwise")
        try:
            self.client = Client(scheduler_file=str(self._file), set_as_default=False, timeout=60)
        except BaseException:
            self.scheduler.kill()
            raise
        self.address = json.loads(self._file.read_text())["address"]
        return self

    def __exit__(self, *_):
        self.client.close()
        for process in self.processes:
            process.kill()
            process.wait()

    def add_workers(self, count, *missing, version=None):
        site = self.folder / f"site{len(self.processes)}"
        for name in ("core", "algorithms"):
            shutil.copytree(ROOT / name, site / "crownwise" / name)
        if version:
            (site / "crownwise/core/version.py").write_text(f"VERSION = '{version}'")
        expected = len(self.client.nthreads()) + count
        workers = [self._start("worker", site, *missing) for _ in range(count)]
        self.client.wait_for_workers(expected, timeout=60)
        return workers

    def end(self, worker):
        before = len(self.client.nthreads())
        worker.kill()
        while len(self.client.nthreads()) == before:
            time.sleep(0.02)

    def _start(self, role, folder, *missing):
        command = [sys.executable, "-c", SERVE, role, str(self._file), *missing]
        environment = {**os.environ, "PYTHONPATH": ""}
        # By default the scheduler asks a dead worker for its results for half a minute.
        environment["DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT"] = "4s"
        self.processes.append(subprocess.Popen(command, cwd=folder, env=environment))
        return self.processes[-1]
