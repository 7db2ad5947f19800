"""The one error that Faultcast raises on purpose."""


class InputError(ValueError):
    """Data or a setting cannot be used. The message names the cause and the remedy."""
