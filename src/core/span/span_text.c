#include "core/span/span_text.h"

pegate_bytes pegate_span_until(pegate_bytes span, uint8_t one, uint8_t other)
{
    size_t length = 0;

    /*@ loop assigns length; loop variant span.size - length; */
    while (length < span.size && span_u8(span, length) != one && span_u8(span, length) != other)
        length++;
    return span_slice(span, 0, length);
}

pegate_bytes pegate_span_until_nul(pegate_bytes span)
{
    return pegate_span_until(span, 0, 0);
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

    /*@ loop invariant is_string(text, length); loop assigns length;
        loop variant LARGEST_U64 - length; */
    while (characters[length] != '\0')
        length++;
    return (pegate_bytes){ (const uint8_t *)text, length };
}
