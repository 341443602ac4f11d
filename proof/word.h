/*
 * The number that four bytes make. Only the proof of span_u32 sees this definition. The others take
 * word_of for any function, so they hold for this one too, and the prover is spared its bit
 * operations.
 */
#define word_of(a, b, c, d)                                                                        \
    ((a) | (uint32_t)((b) << 8) | (uint32_t)((c) << 16) | (uint32_t)((d) << 24))
