"""A real nginx on loopback, with the configuration that docs/hosting.md gives."""

import os
import re
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support import reference, running_server
from tests.support.shared_server import free_port

FRAME = """
daemon off;
master_process off;
pid nginx.pid;
error_log stderr;
events {{}}
http {{
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi;
    scgi_temp_path scgi;
    {site}
}}
"""


def documented_site(port, worker_ports):
    """The manual's example, on this run's ports and without its certificate."""
    manual = (running_server.ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    site = re.search(r"```nginx\n(.*?)```", manual, re.S)[1]
    workers = "".join(f"server 127.0.0.1:{worker};" for worker in worker_ports)
    site, replaced = re.subn(r"(server 127\.0\.0\.1:\d+;\s*)+", workers, site)
    assert replaced == 1
    assert "listen 443 ssl;" in site
    site = site.replace("listen 443 ssl;", f"listen 127.0.0.1:{port};")
    return re.sub(r"ssl_\w+ .*;", "", site)


@contextmanager
def running(worker_ports):
    """Yields the dashboard's address, which ends in /faultcast/."""
    program = shutil.which("nginx", path=os.pathsep.join([*os.get_exec_path(), "/usr/sbin"]))
    if not program:
        reference.unavailable("nginx is not installed")
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        settings = Path(folder, "nginx.conf")
        settings.write_text(FRAME.format(site=documented_site(port, worker_ports)))
        with subprocess.Popen([program, "-p", folder, "-c", settings, "-e", "stderr"]) as process:
            try:
                # It writes this file once it listens.
                running_server.wait_until(
                    lambda: Path(folder, "nginx.pid").exists() or process.poll()
                )
                assert process.poll() is None, "nginx refused the configuration"
                yield f"http://127.0.0.1:{port}/faultcast/"
            finally:
                process.terminate()
