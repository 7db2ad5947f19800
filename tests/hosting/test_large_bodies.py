"""Uploads that are too large for the limit, or for the disk, on a real server."""

import os
import random

import pytest
import requests

from hosting.bodies import MAX_REQUEST_BYTES
from reliability_core.readers.limits import MAX_BYTES
from reliability_core.store import Store
from tests.support import running_server
from tests.support.simulated import NTDS_FILE

pytestmark = pytest.mark.skipif(os.name != "posix", reason="limits the size of files with ulimit")
# No file may grow past 1 or 2 MB, by the shell's size of a block.
FULL_DISK = ("sh", "-c", 'ulimit -f 2000 && exec "$@"', "sh", *running_server.COMMAND)
NOISE = random.Random(1).randbytes(6 * 2**20)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    store = Store(folder := tmp_path_factory.mktemp("data"))
    project = store.save("Shop", store.put_file(*NTDS_FILE), {})
    with running_server.running(folder, command=FULL_DISK) as server:
        yield server.url, f"{server.url}api/analyses/{project.id}/versions"


@pytest.mark.parametrize(
    "body",
    [{"files": {"file": NOISE}}, {"data": NOISE}, {"data": iter([NOISE])}],
    ids=["form", "whole", "chunked"],
)
def test_a_push_to_a_full_disk_is_told_so(site, body):
    answer = requests.post(site[1], **body)
    assert answer.status_code == 503
    assert "disk is full" in answer.json()["error"]


def test_so_is_an_upload_from_the_page(site):
    answer = requests.post(site[0] + "upload", files={"file": ("big.csv", NOISE)})
    assert "disk is full" in answer.text


@pytest.mark.parametrize("size", [MAX_BYTES + 1, MAX_REQUEST_BYTES + 1])
@pytest.mark.parametrize("chunked", [False, True])
def test_a_push_that_is_too_large_is_told_the_limit(site, size, chunked):
    answer = requests.post(site[1], data=iter([bytes(size)]) if chunked else bytes(size))
    assert answer.status_code == 413
    assert "limit of 64 MB" in answer.json()["error"]
