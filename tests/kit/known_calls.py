"""Calls that we did not encode, each with its check character. Never transmit them."""


def numbers(text):
    return [int(number) for number in text.split()]


# fmt: off
CALLS = {name: (numbers(text), ecc) for name, ecc, text in (
    # Heard on MF/HF in 2025, and published in the tests of alemassimo/TAOSW.DSC_Decoder.
    ("off-air alert", 52, "112 25 58 05 99 70 107 04 52 60 13 07 12 52 109 127"),
    ("off-air all ships", 36, "116 108 00 23 71 00 00 109 126 04 12 50 04 12 50 127"),
    ("off-air area", 49, "102 04 40 03 05 08 108 00 22 75 40 00 109 126 02 18 20 02 18 20 127"),
    ("off-air position", 18, "120 00 25 70 00 00 108 23 20 19 71 50 109 126 55 05 85 30 01 34 117"),
    ("off-air ack", 27, "120 34 18 55 00 00 100 00 23 71 00 00 109 126 04 10 10 04 39 30 122"),
    # Invented, after faults that other products have had.
    ("sinking", 23, "112 20 06 54 32 10 105 15 01 20 04 07 14 05 109 127"),
    ("south-east", 9, "112 20 06 54 32 10 101 23 35 11 51 17 03 30 109 127"),
    ("no position", 100, "112 20 06 54 32 10 107 99 99 99 99 99 88 88 109 127"),
    ("test with 127", 99,
     "120 00 20 09 99 00 108 00 20 09 99 00 118 126 126 126 126 126 126 126 127"),
    ("10 Hz steps", 103,
     "120 20 01 23 45 60 100 20 06 54 32 10 109 126 40 82 91 05 40 82 91 05 117"),
    ("relay to coast", 120,
     "120 00 20 09 99 00 112 20 01 23 45 60 112 20 06 54 32 10 105 15 01 20 04 07 14 05 109 117"),
    ("relay to all", 109,
     "116 112 00 20 09 99 00 112 20 06 54 32 10 105 15 01 20 04 07 14 05 109 127"),
)}
# fmt: on


def symbols_of(name):
    return list(CALLS[name][0])
