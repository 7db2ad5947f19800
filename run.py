"""Sets up .venv with the pinned dependencies, then runs Faultcast from this checkout.

python run.py [ARGUMENTS]           the faultcast command; with no arguments, the dashboard
python run.py test [ARGUMENTS]      the tests; arguments go to pytest
python run.py lowest [ARGUMENTS]    the tests, on the lowest versions that pyproject.toml allows
python run.py coverage [ARGUMENTS]  the tests, then the lines that they did not run, in htmlcov/
python run.py setup                 only set up, with the linters too
python run.py pin                   rewrite the pins from pyproject.toml
"""

import hashlib
import os
import re
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
# Python compiles what it uses, unless it is told never to keep the result.
COMPILE = "--compile" if sys.dont_write_bytecode else "--no-compile"
INSTALL = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", COMPILE)
TEST = ("-m", "pytest", "-n", "2", "--dist", "worksteal")
COVERAGE = ("--cov", "--cov-report=term:skip-covered", "--cov-report=html")
# Each file of pins, which covers those before it, and the extras of pyproject.toml that it has.
PINS = {
    "requirements.txt": [],
    "requirements-test.txt": ["--extra=test"],
    "requirements-dev.txt": ["--extra=test", "--extra=lint"],
}


def main(arguments: "list[str]") -> None:  # Quoted so that an old Python reaches the message.
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Faultcast needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        set_up("requirements-test.txt")
        os.chdir(ROOT)
        become_python(*TEST, *arguments[1:])
    elif arguments[:1] == ["coverage"]:
        main(["test", *COVERAGE, *arguments[1:]])
    elif arguments[:1] == ["lowest"]:
        test_lowest(arguments[1:])
    elif arguments == ["setup"]:
        set_up("requirements-dev.txt")
    elif arguments == ["pin"]:
        pin()
    else:
        set_up("requirements.txt")
        become_python("-m", "faultcast", *arguments)


def set_up(pins: str) -> None:
    """Install once, and again when the pins change or the checkout moves."""
    inputs = b"".join((ROOT / name).read_bytes() for name in (*PINS, "pyproject.toml"))
    wanted, receipt = hashlib.sha256(bytes(ROOT) + inputs).hexdigest(), VENV / f"{pins}.installed"
    if PYTHON.exists() and receipt.exists() and receipt.read_text() == wanted:
        return
    print("Setting up .venv. This takes a minute or two, once.", file=sys.stderr, flush=True)
    if not (PYTHON.exists() and any(PYTHON.parent.glob("pip*"))):
        run(sys.executable, "-m", "venv", "--clear", str(VENV))
    run(str(PYTHON), *INSTALL, "--requirement", pins, "--editable", ".")
    for covered in list(PINS)[: list(PINS).index(pins) + 1]:
        (VENV / f"{covered}.installed").write_text(wanted)


def test_lowest(arguments: "list[str]") -> None:
    """Every dependency at exactly its lower bound, in an environment that is then thrown away."""
    import tomllib  # Late, so that an old Python reaches the message.

    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    if unbounded := [need for need in needs if ">=" not in need]:
        sys.exit(f"These have no lower bound in pyproject.toml: {', '.join(unbounded)}")
    lowest = [re.sub(r">=([^,;]+)[^;]*", r"==\1", need) for need in needs]
    print("Installing", *lowest, file=sys.stderr, flush=True)
    with tempfile.TemporaryDirectory() as folder:
        python = str(folder / PYTHON.relative_to(VENV))
        run(sys.executable, "-m", "venv", folder)
        run(python, *INSTALL, *lowest, "--editable", ".[test]")
        run(python, *TEST, *arguments)


def pin() -> None:
    """Pins for every system and Python, with no registry's address."""
    compile_pins = (str(PYTHON), "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet")
    style = ("--universal", "--python-version=3.11", "--no-annotate")
    header = "--custom-compile-command=python run.py pin"
    if not any(PYTHON.parent.glob("uv*")):
        set_up("requirements-dev.txt")
    # The fullest comes first and binds the others, so that the tests run on what users get.
    fullest, *others = reversed(PINS)
    run(*compile_pins, *style, header, *PINS[fullest], f"--output-file={fullest}")
    for pins in others:
        run(*compile_pins, *style, header, *PINS[pins], f"--output-file={pins}", "-c", fullest)


def run(*command: str) -> None:
    # Standard output is kept for the command's own results.
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit(f"This step failed, for the reason above: {' '.join(command)}")


def become_python(*arguments: str) -> None:
    """Hand over to .venv's Python, which then gets the signals and gives the exit status."""
    if os.name == "nt":  # Windows has no exec, and sends Ctrl+C and Ctrl+Break to both processes.
        for name in ("SIGINT", "SIGBREAK"):
            signal.signal(getattr(signal, name), lambda *_: None)
        sys.exit(subprocess.call([PYTHON, *arguments]))
    os.execv(PYTHON, [str(PYTHON), *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
