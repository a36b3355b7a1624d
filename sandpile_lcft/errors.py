"""The two ways in which a request can go unanswered."""


class InputError(ValueError):
    """The request is malformed, unsupported or past a documented limit."""


class UndecidedError(ArithmeticError):
    """The request is sound, but the computation could not settle it."""
