"""Times python-flint on the series form of the cover code's count.

Prints the seconds, then each count modulo the prime given as the argument.
"""

import math
import os
import sys
import time

import flint

GROUP_SIZE, GROUPS, RADIUS = 255, 257, 16


def at_most(lines: int) -> flint.fmpz_poly:
    return flint.fmpz_poly([math.comb(GROUP_SIZE, i) for i in range(lines + 1)])


def shares(lines: int) -> flint.fmpz_poly:
    """Mirrored terms are computed once, as crisscross does."""
    total = flint.fmpz_poly([])
    for rows in range(lines // 2 + 1):
        power = (at_most(rows) * at_most(lines - rows)) ** GROUPS
        total += power if 2 * rows == lines else 2 * power
    return total


def main() -> None:
    flint.ctx.threads = os.cpu_count() or 1
    start = time.perf_counter()
    counts = shares(RADIUS) - shares(RADIUS - 1)
    print(time.perf_counter() - start)
    print(*(count % int(sys.argv[1]) for count in counts.coeffs()))


if __name__ == "__main__":
    main()
