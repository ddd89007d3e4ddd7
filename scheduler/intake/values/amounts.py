"""Exact arithmetic on the amounts that a file gives."""

from decimal import Context, Decimal

EXACT = Context(prec=200)  # the usual 28 digits would round a long product
_CENT = Decimal("0.01")


def in_cents(amount: Decimal) -> Decimal:
    """`amount` with two decimal places, or more where it needs them, so that equal amounts are written alike."""
    cents = amount.quantize(_CENT, context=EXACT)
    return cents if cents == amount else amount.normalize(EXACT)


def times(amount: Decimal, factor: int | Decimal, divisor: int = 1) -> Decimal:
    """`amount` times `factor` over `divisor`, rounded once, to the cent."""
    return EXACT.divide(EXACT.multiply(amount, factor), divisor).quantize(_CENT, "ROUND_HALF_UP", EXACT)
