"""What hopsum raises, besides `OSError` for a file and `ValueError` for an option."""

import warnings


class HopsumError(Exception):
    """The base of hopsum's own errors."""


class InputError(HopsumError):
    """An input was refused. The text names the file, the place and the cause."""


class PasswordError(InputError):
    """A file needs a password, or another one."""


class EngineError(HopsumError):
    """The problem is beyond the engine, or its board failed."""


class HopsumWarning(UserWarning):
    """What the command would print as a warning, such as a total row that was left out."""


def warn(text: str) -> None:
    # Past this function and the public one, to the line that called it.
    warnings.warn(text, HopsumWarning, stacklevel=3)
