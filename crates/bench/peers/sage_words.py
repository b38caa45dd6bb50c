"""Times SageMath on the first array of a workload file of errors.

The file's format is in benches/peers/words.rs. Prints the seconds, and exits with 1
if a word within the radius comes back wrong.
"""

import sys
import time
from pathlib import Path

import passagemath_modules  # noqa: F401  (sets up the sage namespace)
from sage.coding.decoder import DecodingError
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

LENGTH, DATA, WORDS = 15, 8, 4335
RECORD = DATA + 2 * LENGTH + 2


def main() -> int:
    field = GF(256, "a")
    elements = [field.from_integer(value) for value in range(256)]
    points = [field.gen() ** (17 * i) for i in range(LENGTH)]
    code = GeneralizedReedSolomonCode(points, DATA)
    encoder, decoder = code.encoder(), code.decoder()
    data = Path(sys.argv[1]).read_bytes()
    wrong = 0

    start = time.perf_counter()
    for offset in range(0, WORDS * RECORD, RECORD):
        symbols = [elements[byte] for byte in data[offset : offset + DATA + LENGTH]]
        sent = encoder.encode(vector(field, symbols[:DATA]))
        try:
            is_right = decoder.decode_to_code(sent + vector(field, symbols[DATA:])) == sent
        except DecodingError:
            is_right = False
        wrong += not is_right and data[offset + RECORD - 1] == 1
    print(time.perf_counter() - start)
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
