/*
 * The span module's search for a NUL. It is inline because a walk over names spends most of its
 * time here.
 */
#ifndef PEGATE_CORE_SPAN_SCAN_H
#define PEGATE_CORE_SPAN_SCAN_H

#include "core/span.h"

#define EACH_BYTE(value) (0x0101010101010101ULL * (value))

/* Subtracting 1 from each byte sets a top bit that was clear only if some byte is 0. */
static inline bool word_has_nul(uint64_t word)
{
    return (wrapping_subtract(word, EACH_BYTE(1)) & ~word & EACH_BYTE(0x80)) != 0;
}

/* The index of the first NUL from `start` on. What lies past the span reads as one. */
static inline size_t find_nul_by_words(pegate_bytes span, size_t start)
{
    size_t at = start;

    /*@ loop invariant at <= span.size; loop assigns at; loop variant span.size - at; */
    while (span_has(span, at, 8) && !word_has_nul(span_u64(span, at)))
        at += 8;
    /*@ loop invariant at <= span.size; loop assigns at; loop variant span.size - at; */
    while (span_u8(span, at) != 0)
        at++;
    return at;
}

/* Firmware may not have switched the vector unit on, and the prover does not know it. */
#if defined(__SSE2__) && defined(__GNUC__) && __STDC_HOSTED__ && !defined(PEGATE_PORT_HEADER) &&   \
    !defined(__FRAMAC__)
/* The index of the span's first NUL, or its size. SSE2 gives a bit for each byte that is 0. */
static inline size_t span_find_nul(pegate_bytes span)
{
    typedef char sixteen __attribute__((vector_size(16), aligned(1), may_alias));
    size_t at = 0;

    for (; span.size - at >= 32; at += 32) {
        const sixteen *halves = (const sixteen *)(span.data + at);
        const uint32_t low = (uint32_t)__builtin_ia32_pmovmskb128((sixteen)(halves[0] == 0));
        const uint32_t high = (uint32_t)__builtin_ia32_pmovmskb128((sixteen)(halves[1] == 0));
        const uint32_t marks = low | high << 16;

        if (marks != 0)
            return at + (uint32_t)__builtin_ctz(marks);
    }
    return find_nul_by_words(span, at);
}
#else
static inline size_t span_find_nul(pegate_bytes span)
{
    return find_nul_by_words(span, 0);
}
#endif

#endif
