"""The parts that claims are composed of: factors, wrong terms and printed numbers."""

from .terms import (
    Gamma,
    Term,
    acosh,
    alternating,
    asinh,
    atan,
    cos,
    exp,
    largest,
    least,
    log,
    modulus,
    mp,
    pi,
    sign,
    sin,
    sqrt,
    symbol,
    term,
)


def one_for_a_parity(random, symbols):
    """Return a factor that is 1 for some parities, or for all, or in the limit."""
    x, y = symbol(symbols[0]), symbol(symbols[-1])
    parity = alternating(random.choice([x, x + y, x - y, y]))
    return random.choice([parity, -parity, parity**2, (3 + parity) / 4, 1 + (1 - parity) / x])


def one_for_a_sign(random):
    """Return a factor that is 1 unless x is negative, or unless y is."""
    x, y = map(symbol, random.sample("xy", 2))
    return 1 + x * (modulus(y) - y) / (x**2 + y**2)


def one_in_disguise(random, symbols):
    """Return a factor that is 1 wherever the symbols are positive."""
    x, y = symbol(random.choice(symbols)), symbol(symbols[-1])
    return random.choice(
        [
            sqrt(x**2) / x,
            modulus(x) / x,
            sign(x),
            (log(2 * x) - log(x)) / log(2),
            exp(log(x)) / x,
            sqrt(2) * sqrt(8) / 4,
            sqrt(x**2 + 2 * x + 1) / (x + 1),
            sqrt(x) * sqrt(x * y**2) / (x * y),
            cos(atan(x / (y + 1))) ** 2 + sin(atan(x / (y + 1))) ** 2,
            2 * (atan(x / (2 * y)) + atan(2 * y / x)) / pi,
            1 + log(x * y) - log(x) - log(y),
            (least(x, y + 1) + largest(x, y + 1)) / (x + y + 1),
            largest(x, 1) / x,
            1 + asinh(x) - log(x + sqrt(x**2 + 1)),
            acosh(3) / log(3 + sqrt(8)),
            Gamma(term(1) / 4) * Gamma(term(3) / 4) / (sqrt(2) * pi),
        ]
    )


def one_in_places(random, symbols):
    """Return a factor that is 1 in some places only, or in the limit."""
    x, y = symbol(symbols[0]), symbol(symbols[-1])
    choices = [
        sign(x - 3),
        sign(x - 1),
        (modulus(x - 1) + 1) / x,
        (modulus(x - 2) + 2) / x,
        sign(log(x) - 1),
        modulus(log(x) - 1) / (log(x) - 1),
        sqrt((1 - log(x)) ** 2) / (log(x) - 1),
        modulus(1 - log(x)) / (1 - log(x)),
        (x + 1) / x,
        sqrt(1 + 1 / x**2),
        1 + exp(-x),
        least(x, 3) / 3,
        largest(x, 3) / x,
    ]
    if len(symbols) == 2:
        choices += 2 * [
            sign(y - x),
            sign(x - y),
            sign(y - 2 * x),
            modulus(y - x) / (y - x),
            sqrt((x - y) ** 2) / (y - x),
            1 + (modulus(y - x) - (y - x)) / y,
            sign(log(y) - log(x)),
            least(x, y) / x,
            largest(2 * x, y) / y,
        ]
    return random.choice(choices)


def stray_term(random, length, power):
    """Return a term of degree -power that no true formula here has."""
    size = term(random.choice([1, 2, 3, -1, -2])) / random.choice([1, 2])
    if power % 1:
        return size / length ** (term(int(2 * power)) / 2)
    logarithm = random.choice([1, 1, 1, log(length), log(length) ** 2, log(3 * length)])
    return size * logarithm / length**power


def one_as_printed(random, most, fewest=2):
    """Return a printed number over the number that it stands for, and whether it is right."""
    square = random.choice([2, 3, 50])
    decimal, is_right = printed(random, mp.sqrt(square), most, fewest)
    return decimal / sqrt(square), is_right


def printed(random, number, most=14, fewest=2):
    """Return a number as a paper might print it, and whether that is right of it."""
    figures, size = random.randint(fewest, most), abs(number)
    exponent = int(mp.floor(mp.log10(size))) - figures + 1
    exact = size / mp.mpf(10) ** exponent
    style = random.choice(["rounded", "rounded", "truncated", "brackets", "plus-minus"])
    error = random.randint(1, 9)
    off = random.choice(
        [0, 0, 1, -1] if style in ("rounded", "truncated") else [0, error, -2 * error, 4 * error]
    )
    digits = int(mp.floor(exact) if style == "truncated" else mp.nint(exact)) + off
    if len(str(digits)) != figures or digits < 0:
        return printed(random, number, most, fewest)
    if -12 < exponent + figures <= 0 and random.random() < 0.7:
        mantissa, scale, places = "0." + str(digits).rjust(-exponent, "0"), "", -exponent
    else:
        mantissa, places = f"{str(digits)[0]}.{str(digits)[1:]}", figures - 1
        scale = random.choice([r" \times 10^{%d}", "*10^(%d)", "×10^{%d}"]) % (exponent + places)
    spread = "0." + str(error).rjust(places, "0")
    text, is_right = {
        "rounded": (mantissa, abs(exact - digits) <= 0.5),
        "truncated": (mantissa + random.choice(["...", r"\ldots"]), digits <= exact < digits + 1),
        "brackets": (f"{mantissa}({error})", abs(exact - digits) <= 3 * error),
        "plus-minus": (f"({mantissa} ± {spread})", abs(exact - digits) <= 3 * error),
    }[style]
    return Term(f"({'-' * (number < 0)}{text}{scale})", lambda point: number), is_right
