"""Real processes on loopback: starting, stopping, several workers and nginx."""

import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
import requests

from hosting.bodies import MAX_REQUEST_BYTES
from hosting.sign_in.password import GUESSES
from tests.hosting import nginx
from tests.hosting.client import answer, call, callback, page_resources
from tests.hosting.small_app import COMMAND
from tests.support import running_server

AUTH = ("anyone", "open sesame")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and shell scripts")


def refusal(*flags):
    command = [*COMMAND, "--no-browser", *map(str, flags)]
    options = {"capture_output": True, "text": True, "timeout": 120}
    result = subprocess.run(
        command, cwd=running_server.ROOT, env=running_server.environment(), **options
    )
    assert result.returncode == 2
    assert "Traceback" not in result.stderr
    return result.stderr


def test_a_network_address_without_a_password_is_refused(tmp_path):
    assert "FAULTCAST_PASSWORD" in refusal("--host", "0.0.0.0", "--data-dir", tmp_path)


def test_a_taken_port_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        assert f"Port {port} is taken" in refusal("--port", port, "--data-dir", tmp_path)


@posix_only
def test_a_browser_is_opened_on_the_dashboard(tmp_path):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}.part"; mv "{opened}.part" "{opened}"\n')
    browser.chmod(0o700)
    command = [*COMMAND, "--port", "0", "--data-dir", tmp_path]
    env = running_server.environment({"BROWSER": str(browser), "FAULTCAST_URL_PREFIX": "qa"})
    with subprocess.Popen(command, cwd=running_server.ROOT, env=env) as process:
        try:
            running_server.wait_until(opened.exists)
            assert requests.get(opened.read_text().strip() + "_dash-layout").status_code == 200
        finally:
            process.terminate()


@posix_only
def test_sigterm_lets_an_answer_finish_and_frees_the_port(tmp_path):
    begun = tmp_path / "begun"
    with running_server.running(tmp_path, command=COMMAND) as site, ThreadPoolExecutor() as pool:
        plain = {"Accept-Encoding": "identity"}
        slow = pool.submit(call, site.url, "dawdle", str(begun), headers=plain)
        running_server.wait_until(begun.exists)
        site.process.send_signal(signal.SIGTERM)
        assert len(answer(slow.result())) == 5_000_000
        assert site.process.wait(15) == 0
        assert site.log.read_text().rstrip().endswith("Stopped")
        assert "Traceback" not in site.log.read_text()
    socket.create_server(("127.0.0.1", site.port)).close()


@pytest.fixture(scope="module")
def workers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    env = {
        "FAULTCAST_PASSWORD": AUTH[1],
        "FAULTCAST_URL_PREFIX": "/faultcast/",
        "FAULTCAST_ALLOWED_HOSTS": "qa.example.com",
        "FAULTCAST_TRUSTED_PROXY": "127.0.0.1",
        "FAULTCAST_PROXY_SIGNS_IN": "1",
        "FAULTCAST_PROXY_USER_HEADER": "X-User",
    }
    with (
        running_server.running(folder, env, command=COMMAND) as first,
        running_server.running(folder, env, command=COMMAND) as second,
    ):
        yield first, second


@pytest.fixture(scope="module")
def proxy(workers):
    with nginx.running([worker.port for worker in workers]) as url:
        yield url


def test_an_oversized_request_is_refused_before_it_is_sent(workers):
    with socket.create_connection(("127.0.0.1", workers[0].port), timeout=30) as connection:
        connection.sendall(
            f"POST / HTTP/1.1\r\nContent-Length: {MAX_REQUEST_BYTES + 1}\r\n\r\n".encode()
        )
        assert b" 413 " in connection.recv(100)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ("Content-Length: 50000000", 401),
        ("Content-Length: 50000000\r\nExpect: 100-continue", 401),
        ("Transfer-Encoding: chunked", 401),
        ("Content-Length: 50000000\r\nOrigin: https://other.example", 403),
    ],
)
def test_a_stranger_is_refused_before_the_body_is_sent(workers, headers, status):
    start = "POST /faultcast/_dash-update-component HTTP/1.1\r\nHost: localhost"
    with socket.create_connection(("127.0.0.1", workers[0].port), timeout=30) as connection:
        connection.sendall(f"{start}\r\n{headers}\r\n\r\n".encode())
        assert connection.makefile().read().startswith(f"HTTP/1.1 {status} ")


def test_a_large_body_meets_the_same_sign_in_as_a_small_one(workers):
    def send(password):
        client = {"X-Forwarded-For": "127.0.2.1"}
        return call(workers[0].url, "length", "x" * 10**7, auth=("", password), headers=client)

    assert answer(send(AUTH[1])) == 10**7
    refused = [send("mistyped") for _ in range(GUESSES)]
    assert {(each.status_code, each.text) for each in refused} == {(401, "The password is wrong.")}
    assert send(AUTH[1]).status_code == 429
    assert requests.get(workers[0].url + "health", data=bytes(10**6)).status_code == 413


@posix_only
def test_more_connections_than_the_system_allows_files_just_wait(tmp_path):
    limited = ("sh", "-c", 'ulimit -n 128 && exec "$@"', "sh", *COMMAND)
    with running_server.running(tmp_path, command=limited) as site, requests.Session() as session:
        session.get(site.url)
        with ExitStack() as crowd:
            for _ in range(150):
                crowd.enter_context(socket.create_connection(("127.0.0.1", site.port)))
            running_server.wait_until(lambda: "connection limit" in site.log.read_text())
            saving = session.post(site.url + "_dash-update-component", json=callback("save", "A"))
            assert saving.status_code == 200
        assert answer(call(site.url, "names")) == ["A"]
        assert "Too many open files" not in site.log.read_text()


def test_workers_share_analyses_and_overwrite_nothing(workers):
    def rename(worker, id):
        return answer(call(worker.url, "rename", [id, 1, f"by {worker.port}"], auth=AUTH))

    id = answer(call(workers[0].url, "save", "Shop", auth=AUTH))
    assert "Shop" in answer(call(workers[1].url, "names", auth=AUTH))
    with ThreadPoolExecutor() as pool:
        winner, loser = sorted(pool.map(rename, workers, [id, id]))
    assert loser == "conflict"
    for worker in workers:
        assert winner in answer(call(worker.url, "names", auth=AUTH))


def test_nginx_serves_the_page_under_its_prefix(proxy):
    assert requests.get(proxy).status_code == 401
    assert requests.get(proxy + "health").text == "OK"
    resources = page_resources(proxy.rstrip("/"), auth=AUTH)
    assert any("/assets/style.css" in url for url in resources)
    for url in resources:
        assert url.startswith(proxy)
        assert requests.get(url, auth=AUTH).status_code == 200


def test_nginx_passes_a_large_upload_from_the_page_but_nothing_from_other_sites(proxy):
    ours = {"Host": "qa.example.com:8443", "Origin": "https://qa.example.com:8443"}
    assert answer(call(proxy, "length", "x" * 10**7, auth=AUTH, headers=ours)) == 10**7
    theirs = ours | {"Origin": "https://other.example"}
    assert call(proxy, "save", "Theirs", auth=AUTH, headers=theirs).status_code == 403


@pytest.mark.skipif(sys.platform != "linux", reason="needs a second loopback address")
def test_behind_nginx_a_guesser_locks_out_nobody_else(proxy, workers):
    guesser = requests.Session()
    guesser.get_adapter(proxy).init_poolmanager(1, 1, source_address=("127.0.0.2", 0))
    statuses = [
        guesser.get(
            proxy, auth=("", "guess"), headers={"X-Forwarded-For": f"127.0.1.{n}"}
        ).status_code
        for n in range(len(workers) * GUESSES + 1)
    ]
    assert statuses[-1] == 429
    assert requests.get(proxy, auth=AUTH).status_code == 200


@pytest.mark.skipif(sys.platform != "linux", reason="needs a second loopback address")
@pytest.mark.parametrize("size", [1, 10**6])
def test_a_user_header_counts_only_from_the_proxys_own_address(workers, size):
    url, body = workers[0].url + "_dash-update-component", callback("person", "x" * size)
    through_proxy = {"X-User": "kim", "X-Forwarded-For": "127.0.0.2"}
    assert answer(requests.post(url, json=body, headers=through_proxy))["name"] == "kim"
    with requests.Session() as direct:
        direct.get_adapter(url).init_poolmanager(1, 1, source_address=("127.0.0.2", 0))
        forged = {"X-User": "kim", "X-Forwarded-For": "127.0.0.1"}
        assert direct.post(url, json=body, headers=forged).status_code == 401
