/* Times libfec on the words of a workload file, whose format is in benches/peers/words.rs.
 * Prints the seconds for all words. Exits with 1 if a word within the radius comes back wrong. */
#include <fec.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LENGTH = 15, DATA = 8, CHECKS = LENGTH - DATA };

struct word {
    uint8_t message[DATA], error[LENGTH], erasures, erased[LENGTH], is_within_radius;
};

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int round_trip(void *codec, const struct word *word) {
    uint8_t symbols[LENGTH];
    int positions[LENGTH];
    memcpy(symbols, word->message, DATA);
    encode_rs_char(codec, symbols, symbols + DATA);
    for (int i = 0; i < LENGTH; i++) symbols[i] ^= word->error[i];
    if (word->erasures > CHECKS) return 0;
    for (int i = 0; i < word->erasures; i++) positions[i] = word->erased[i];
    return decode_rs_char(codec, symbols, positions, word->erasures) >= 0 &&
           memcmp(symbols, word->message, DATA) == 0;
}

int main(int argc, char **argv) {
    enum { MOST = 1 << 20 };
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    struct word *words = calloc(MOST, sizeof *words);
    void *codec = init_rs_char(8, 0x11d, 1, 1, CHECKS, 255 - LENGTH);
    if (!file || !words || !codec) return 2;
    size_t count = fread(words, sizeof *words, MOST, file), wrong = 0;

    double start = now();
    for (size_t i = 0; i < count; i++) wrong += !round_trip(codec, &words[i]) && words[i].is_within_radius;
    printf("%.9f\n", now() - start);
    return wrong > 0;
}
