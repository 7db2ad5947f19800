"""`faultcast pull`: a tracker's defects, in a file that `faultcast analyze` reads."""

import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from faultcast.output_file import write_whole
from faultcast.terminal import printable, say
from reliability_core import InputError

# Listed here, so that the other commands do not wait for the HTTP libraries.
KINDS = ("jira", "jira-dc", "github", "gitlab", "azure", "redmine", "gitea")


def add_pull_flags(parser: ArgumentParser) -> None:
    parser.add_argument("tracker", choices=KINDS, help="the kind of tracker")
    parser.add_argument("url", metavar="URL", help="the address of the tracker's home page")
    parser.add_argument(
        "--project", required=True, metavar="NAME", help="its key or name, or OWNER/REPOSITORY"
    )
    parser.add_argument(
        "--query", default="", metavar="TEXT", help="JQL, WIQL, or filters such as labels=bug"
    )
    parser.add_argument(
        "--output", required=True, metavar="FILE.csv", type=Path, help="the file to write"
    )


def pull_to_file(flags: Namespace) -> int:
    from reliability_core.trackers import TRACKERS
    from reliability_core.trackers.defect_file import as_csv
    from reliability_core.trackers.pulling import pull
    from reliability_core.trackers.records import Selection

    token, user = (os.environ.get(f"FAULTCAST_TRACKER_{name}", "") for name in ("TOKEN", "USER"))
    kind = TRACKERS[flags.tracker]
    if not token:
        return _refuse(f"Set FAULTCAST_TRACKER_TOKEN. {kind.token_help}")
    if kind.needs_user and not user:
        return _refuse("Set FAULTCAST_TRACKER_USER to the email address of the token's owner.")
    if flags.output.is_dir() or not flags.output.parent.is_dir():
        return _refuse(f"{flags.output} is not a file in a folder that exists. Check --output.")
    try:
        with kind(flags.url, token, user) as tracker:
            pulled = pull(tracker, Selection(flags.project, query=flags.query.strip()))
        write_whole(flags.output, as_csv(pulled))
    except InputError as error:
        return _refuse(str(error))
    except OSError as error:
        return _refuse(f"{flags.output} cannot be written: {error.strerror}.")
    rows = sum(not each.moved for each in pulled.defects)
    say(printable(f"Wrote {pulled.scope.words} to {flags.output}: {rows:,} in all."), sys.stderr)
    return 0


def _refuse(message: str) -> int:
    say(f"faultcast: {printable(message)}", sys.stderr)
    return 2
