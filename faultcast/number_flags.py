"""Gives plain error messages for flags whose value is not a number."""

from argparse import ArgumentParser, ArgumentTypeError


def explain_numbers(parser: ArgumentParser) -> None:
    """Replace argparse's "invalid float value" for every flag of this parser."""
    parser.register("type", float, _number)
    parser.register("type", int, _whole_number)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a number such as 1500 or 0.5") from None


def _whole_number(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a whole number") from None
