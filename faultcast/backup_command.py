"""`faultcast backup`: copies the database of projects, whether or not the server is running."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from faultcast.dashboard import expose
from faultcast.serve import add_data_dir_flag
from reliability_core import InputError
from reliability_core.store.backup import back_up


def add_backup_flags(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="the copy, which must be new")
    add_data_dir_flag(parser)


def backup(flags: Namespace) -> int:
    expose()
    from hosting import Config

    try:
        back_up(Config.from_environment(data_dir=flags.data_dir).data_dir, flags.file)
    except InputError as error:
        print(f"faultcast: {error}", file=sys.stderr)
        return 2
    return 0
