"""The failure that only a theory can have."""


class InconsistentError(ArithmeticError):
    """The assumptions contradict each other: the module or the correlator does not exist."""
