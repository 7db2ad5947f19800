"""The server's memory over many different uploads of 400 rows, each shown on the Overview."""

import tempfile
from argparse import ArgumentParser

import psutil

from benchmarks.crowd import User
from reliability_core.cache import DEFAULT_MEGABYTES
from tests.support.printing import heading, row
from tests.support.running_server import running
from tests.support.simulated_projects import export

UPLOADS, SAMPLES = 2000, 10


def main(uploads: int = UPLOADS, megabytes: int = DEFAULT_MEGABYTES) -> None:
    variables = {"FAULTCAST_CACHE_MB": str(megabytes)}
    heading("uploads", f"memory, MB (FAULTCAST_CACHE_MB={megabytes})")
    with tempfile.TemporaryDirectory() as folder, running(folder, variables) as server:
        user, process = User(server.url, 1), psutil.Process(server.process.pid)
        for number in range(uploads + 1):
            user.held["session"] = None
            user.upload(export(300, faults=400, seed=number))
            if number % (uploads // SAMPLES) == 0:
                row(number, f"{process.memory_info().rss / 2**20:.0f}")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--uploads", type=int, default=UPLOADS)
    parser.add_argument("--megabytes", type=int, default=DEFAULT_MEGABYTES)
    main(**vars(parser.parse_args()))
