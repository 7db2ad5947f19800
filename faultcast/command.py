"""The command line: `faultcast [serve]`, `analyze`, `pull` and `backup`."""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from io import TextIOWrapper

from faultcast.analysis_flags import add_analysis_flags
from faultcast.analyze import analyze_files
from faultcast.backup_command import add_backup_flags, backup
from faultcast.number_flags import explain_numbers
from faultcast.pull import add_pull_flags, pull_to_file
from faultcast.reading_flags import add_reading_flags
from faultcast.serve import add_serve_flags, serve
from faultcast.terminal import say
from reliability_core.version import VERSION


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, by default with `sys.argv`, and give its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # A Windows pipe cannot hold every letter.
    try:
        flags = _parser().parse_args(words)
    finally:
        say("", sys.stdout, end="")  # Flushes the help, whose reader may have gone.
    status: int = flags.run(flags)
    return status


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="faultcast", description="How many failures are to come, and when to release."
    )
    parser.add_argument("--version", action="version", version=f"faultcast {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    # An abbreviation that works today could clash with a flag added later.
    serving = commands.add_parser("serve", help="run the dashboard (default)", allow_abbrev=False)
    add_serve_flags(serving)
    serving.set_defaults(run=serve)

    analysing = commands.add_parser(
        "analyze",
        help="analyse files of failure data",
        epilog="Exit status: 0 done; 2 the input cannot be used; 3 the target is not met.",
        allow_abbrev=False,
    )
    add_analysis_flags(analysing)
    add_reading_flags(analysing)
    analysing.set_defaults(run=analyze_files)

    pulling = commands.add_parser(
        "pull",
        help="write a tracker's defects to a file",
        epilog="The token comes from FAULTCAST_TRACKER_TOKEN. Jira Cloud also needs the email "
        "address of its owner in FAULTCAST_TRACKER_USER. Exit status: 0 done; 2 nothing written.",
        allow_abbrev=False,
    )
    add_pull_flags(pulling)
    pulling.set_defaults(run=pull_to_file)

    copying = commands.add_parser(
        "backup", help="copy the database of projects", allow_abbrev=False
    )
    add_backup_flags(copying)
    copying.set_defaults(run=backup)
    for command in commands.choices.values():
        explain_numbers(command)
    return parser
