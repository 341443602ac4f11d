#include "core/span_text.h"

#define EACH_BYTE(value) (0x0101010101010101ULL * (value))

/* Sets the top bit of the first NUL among the 8 bytes at `at`, and none below it; 0 for no NUL. */
WRAPS_ON_PURPOSE static inline uint64_t nul_marks(const uint8_t *at)
{
    const uint64_t word = at[0] | (uint64_t)at[1] << 8 | (uint64_t)at[2] << 16 |
                          (uint64_t)at[3] << 24 | (uint64_t)at[4] << 32 | (uint64_t)at[5] << 40 |
                          (uint64_t)at[6] << 48 | (uint64_t)at[7] << 56;

    return (word - EACH_BYTE(1)) & ~word & EACH_BYTE(0x80);
}

/* How many bytes lie below the first mark: 8 if there is none. */
WRAPS_ON_PURPOSE static inline size_t unmarked_bytes(uint64_t marks)
{
    const uint64_t bits_below = (marks - 1) & ~marks;
    const uint64_t one_in_each_byte_below = bits_below >> 7 & EACH_BYTE(1);

    /* The product's top byte is the sum of all eight. */
    return (size_t)(one_in_each_byte_below * EACH_BYTE(1) >> 56);
}

pegate_bytes pegate_span_until_nul(pegate_bytes span)
{
    size_t length = 0;

    /* Two words a step, since most of the cost is in guessing wrongly where the loop ends. */
    /*@ loop invariant length <= span.size; loop assigns length; loop variant span.size - length; */
    for (; span.size - length >= 16; length += 16) {
        const uint64_t low = nul_marks(span.data + length);
        const uint64_t high = nul_marks(span.data + length + 8);

        if ((low | high) != 0) {
            const size_t in_low = unmarked_bytes(low);
            const size_t in_high = unmarked_bytes(high);
            return span_slice(span, 0, length + in_low + (low == 0 ? in_high : 0));
        }
    }
    /*@ loop assigns length; loop variant span.size - length; */
    while (span_u8(span, length) != 0)
        length++;
    return span_slice(span, 0, length);
}

pegate_bytes pegate_span_until(pegate_bytes span, uint8_t one, uint8_t other)
{
    size_t length = 0;

    /*@ loop assigns length; loop variant span.size - length; */
    while (length < span.size && span_u8(span, length) != one && span_u8(span, length) != other)
        length++;
    return span_slice(span, 0, length);
}

pegate_bytes pegate_span_until_nul16(pegate_bytes span)
{
    size_t length = 0;

    /*@ loop assigns length; loop variant span.size - length; */
    while (span_u16(span, length) != 0)
        length += 2;
    return span_slice(span, 0, length);
}

int32_t pegate_span_compare(pegate_bytes left, pegate_bytes right)
{
    const size_t common = (size_t)smaller(left.size, right.size);
    const int32_t order = common != 0 ? port_compare(left.data, right.data, common) : 0;

    if (order != 0)
        return order;
    if (left.size < right.size)
        return -1;
    return left.size > right.size ? 1 : 0;
}

uint64_t pegate_span_decimal(pegate_bytes span)
{
    uint64_t value = 0;

    if (span.size == 0 || span.size > 10)
        return LARGEST_U64;
    /*@ loop assigns i, value; loop variant span.size - i; */
    for (size_t i = 0; i < span.size; i++) {
        const uint8_t digit = span_u8(span, i);
        if (digit < '0' || digit > '9')
            return LARGEST_U64;
        value = value * 10 + (uint32_t)(digit - '0');
    }
    return value;
}

pegate_bytes pegate_span_of_string(const char *text)
{
    /* Volatile, or compilers turn the loop into a call to strlen, which a port need not have. */
    const volatile char *characters = text;
    size_t length = 0;

    while (characters[length] != '\0')
        length++;
    return (pegate_bytes){ (const uint8_t *)text, length };
}
