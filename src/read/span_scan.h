/*
 * The part of the span module that only readers use: quick searches for a NUL. They are inline
 * because a walk over names spends most of its time here. The core searches byte by byte instead.
 */
#ifndef PEGATE_READ_SPAN_SCAN_H
#define PEGATE_READ_SPAN_SCAN_H

#include "core/span/span.h"

/* All that follows `offset`. */
static inline pegate_bytes span_from(pegate_bytes span, uint64_t offset)
{
    if (offset >= span.size)
        return (pegate_bytes){ span.data, 0 };
    return (pegate_bytes){ span.data + (size_t)offset, span.size - (size_t)offset };
}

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

/*
 * Firmware may not have switched the vector unit on. The prover does not know it either, so this
 * search is not proved: the `scan` harness compares it with the other and with memchr.
 */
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

/* As pegate_span_until_nul, for text that may be long. */
static inline pegate_bytes span_string(pegate_bytes span)
{
    return span_slice(span, 0, span_find_nul(span));
}

/* The same for UTF-16. The result has an even size. */
static inline pegate_bytes span_string16(pegate_bytes span)
{
    size_t length = 0;

    /*@ loop assigns length; loop variant span.size - length; */
    while (span_u16(span, length) != 0)
        length += 2;
    return span_slice(span, 0, length);
}

#endif
