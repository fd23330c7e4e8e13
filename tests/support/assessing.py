"""Runs `appulse pc` on a text, and tells whether a row encloses the example message's Pc."""

from decimal import Decimal

EXACT = Decimal("0.00315056902400433")  # the example's, at 60 digits


def run(appulse, text, *words):
    return appulse.run("pc", "-", "--format", "csv", *words, stdin=text)


def row_of(appulse, text, *words):
    (row,) = appulse.rows("pc", "-", *words, stdin=text)
    return row


def is_the_example(row):
    return Decimal(row["pc_lo"]) <= EXACT <= Decimal(row["pc_hi"])
