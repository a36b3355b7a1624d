"""The ways in which a request for a correlator can go unanswered."""


class InputError(ValueError):
    """The request is malformed or unsupported."""


class UndecidedError(ArithmeticError):
    """The request is sound, but the equations, the conditions or the time allowed do not settle it."""


class InconsistentError(ArithmeticError):
    """The assumptions contradict each other: the module or the correlator does not exist."""
