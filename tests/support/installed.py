"""Installs Faultcast in a new environment outside the checkout, and uses it there.

python -m tests.support.installed wheel    from a wheel, built by way of the source archive
python -m tests.support.installed git      from this repository's last commit

It downloads packages, so it is a step of its own in CI and no part of the pytest suite.
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import requests

from tests.hosting.client import page_resources
from tests.support import running_server

ROOT = running_server.ROOT


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def wheel(folder):
    run(sys.executable, "-m", "build", "--quiet", "--outdir", folder, ROOT, cwd=folder)
    return next(folder.glob("*.whl"))


def git(_):
    return f"git+{ROOT.as_uri()}"


def install(source, folder):
    """Only what the package itself asks for, so that a dependency it forgot is missed."""
    run(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=folder)
    scripts = folder / "venv" / "bin"
    uv = (sys.executable, "-m", "uv", "pip", "install", "--quiet", "--native-tls")
    pip = (sys.executable, "-m", "pip", "--python", scripts / "python")
    wanted = ("-c", ROOT / "requirements.txt", source)
    # As in .ci/run, uv does it quickly where it can, and pip has the last word.
    subprocess.run([*uv, "--python", scripts / "python", *wanted], cwd=folder)
    run(*pip, "install", "--no-compile", *wanted, cwd=folder)
    (packages,) = folder.glob("venv/lib/python*/site-packages")
    for name in ("app.py", "assets", "callbacks", "components", "hosting"):
        assert not (packages / name).exists(), f"{name} is at the top of site-packages"
    return scripts / "faultcast"


def check_analysis(command, folder):
    gaps = [round(3 * 1.15**number, 1) for number in range(20)]
    (folder / "gaps.csv").write_text("\n".join(["time between failures", *map(str, gaps)]))
    result = json.loads(run(command, "analyze", "gaps.csv", "--json", cwd=folder))
    assert result["data"]["failures"] == len(gaps)
    assert math.isclose(result["data"]["observed_until"], sum(gaps))
    assert result["models"]["goel-okumoto"]["status"] == "ok"


def check_dashboard(command, folder):
    with running_server.running(folder / "data", command=[command], cwd=folder) as site:
        assert requests.get(site.url + "health").text == "OK"
        for url in [site.url + "_dash-layout", *page_resources(site.url)]:
            assert requests.get(url).status_code == 200, url
        for asset in (path for path in (ROOT / "assets").rglob("*") if path.is_file()):
            url = site.url + asset.relative_to(ROOT).as_posix()
            assert requests.get(url).content == asset.read_bytes(), url


def main(kind):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = install({"wheel": wheel, "git": git}[kind](folder), folder)
        check_analysis(command, folder)
        check_dashboard(command, folder)
    print(f"Installed from {kind}, it analyses a file and serves the dashboard.")


if __name__ == "__main__":
    main(sys.argv[1])
