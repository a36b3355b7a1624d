"""The two ways in which a request can go unanswered."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The request is malformed, unsupported or past a documented limit."""


class UndecidedError(ArithmeticError):
    """The request is sound, but the computation could not settle it."""


@contextmanager
def deriving() -> Iterator[None]:
    """Turn a refusal into "undecided": a claim that was read is not bad input for meeting a limit later."""
    try:
        yield
    except InputError as error:
        raise UndecidedError(str(error)) from None
