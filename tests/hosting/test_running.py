"""What those who host Faultcast rely on: the health check, the log, WSGI and a clean stop."""

import logging
import os
import signal
import subprocess
import sys

import pytest

from tests.hosting.client import callback
from tests.support import running_server

# Windows alone has SIGBREAK, so another signal takes its name here.
AS_ON_WINDOWS = """
import runpy, signal
signal.SIGBREAK = signal.SIGUSR1
runpy.run_module("tests.hosting.small_app", run_name="__main__", alter_sys=True)
"""
WSGI_CLIENT = """
import logging, werkzeug.test
from faultcast.wsgi import application
client = werkzeug.test.Client(application)
print([client.get("/qa/", auth=("", word)).status_code for word in ("guess", "open sesame")])
print([logging.getLogger(name).isEnabledFor(logging.DEBUG) for name in ("faultcast.a", "authlib")])
"""


@pytest.mark.parametrize("content", [b"not a database" * 100, b""], ids=["damaged", "emptied"])
def test_the_health_check_tries_the_database(visit, tmp_path, content):
    client, database = visit(password="open sesame"), tmp_path / "faultcast.db"
    sound = database.read_bytes()
    database.write_bytes(content)
    assert client.get("/health").status_code == 503
    database.write_bytes(sound)
    assert client.get("/health").text == "OK"


def test_the_debug_level_adds_the_exceptions_message_to_the_log_alone(visit, caplog):
    caplog.set_level(logging.DEBUG, "faultcast")
    response = visit().post("/_dash-update-component", json=callback("fail", "Night" + "jar"))
    assert "could not convert string to float: 'Nightjar'" in caplog.text
    assert "Nightjar" not in response.text


def test_the_wsgi_application_takes_the_settings_and_needs_a_sign_in(tmp_path):
    def run(**settings):
        variables = {f"FAULTCAST_{name}": value for name, value in settings.items()}
        env = running_server.environment(variables | {"FAULTCAST_DATA_DIR": str(tmp_path)})
        command = [sys.executable, "-c", WSGI_CLIENT]
        return subprocess.run(command, cwd=running_server.ROOT, env=env, capture_output=True)

    assert b"On a WSGI server, anyone on the network" in run().stderr
    served = run(PASSWORD="open sesame", URL_PREFIX="qa", LOG_LEVEL="DEBUG")
    assert served.stdout.decode().splitlines() == ["[401, 200]", "[True, False]"]


@pytest.mark.skipif(os.name != "posix", reason="stands in for Windows")
def test_ctrl_break_stops_the_server_cleanly(tmp_path):
    with running_server.running(tmp_path, command=(sys.executable, "-c", AS_ON_WINDOWS)) as site:
        site.process.send_signal(signal.SIGUSR1)
        assert site.process.wait(15) == 0
        assert site.log.read_text().rstrip().endswith("Stopped")
