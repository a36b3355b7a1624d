"""The two ways in which a claim can go unjudged."""


class InputError(ValueError):
    """The formula, claim or file is malformed, or past a documented limit."""


class UndecidedError(ArithmeticError):
    """The claim is sound, but the computation could neither show nor refute it."""
