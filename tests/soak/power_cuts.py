"""Cut the power in each write and erase of the Pico's littlefs."""

from tests.kit.reliability.power_cuts import cut_everywhere

# Rounds, and the erases after which littlefs moves a folder. The Pico's 100 would never be reached.
CASES = ((30, 100), (15, 2))

for rounds, block_cycles in CASES:  # a loss raises AssertionError
    counts = cut_everywhere(rounds, block_cycles)
    figures = ", ".join(f"{count} {what}" for what, count in counts.items())
    print(f"folders moved every {block_cycles} erases: {figures}; nothing lost", flush=True)
