"""Distinguish selective fading from a crash of static.

When one tone fades, the other tone's bits stand out of a character, as a crash does. But a crash is
loud in both tones, and every character of the codes in use has at least three bits of each tone.
"""

from seacall.dsp.kernel import micropython, ptr32


# Return the level of a tone that has not faded, on the scale of `levels`, or 0 if there is none.
#   the larger, over both tones, of the third highest level that is over twice the other tone's
@micropython.viper
def unfaded_level(levels: ptr32, bits: int) -> int:
    most = 0
    for tone in range(2):
        first = second = third = 0
        for bit in range(bits):
            level = levels[2 * bit + tone]
            if level > third and level > 2 * levels[2 * bit + 1 - tone]:
                third = level if level < second else second
                if level > second:
                    second = level if level < first else first
                if level > first:
                    first = level
        if third > most:
            most = third
    return most
