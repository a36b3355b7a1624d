"""The defaults of a run, and the sizes past which a claim is refused. docs/limits.md lists them."""

DEFAULT_SEED = 0
DEFAULT_EXAMPLES = 2
DEFAULT_TIME_LIMIT = 120.0

MAX_EXAMPLES = 1000
MAX_TIME_LIMIT = 1_000_000
MAX_WORKERS = 256

MAX_ORDER = 24
MAX_SYMBOLS = 8
MAX_UNKNOWNS = 20
MAX_POSITIONS = 10_000
