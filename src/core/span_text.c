/* The span reader's loops over text. Loading needs none of them. */
#include "core/span.h"

pegate_bytes pegate_span_until_nul(pegate_bytes span)
{
    size_t length = 0;

    while (span_u8(span, length) != 0)
        length++;
    return span_slice(span, 0, length);
}

bool pegate_span_equal(pegate_bytes left, pegate_bytes right)
{
    return left.size == right.size &&
           (left.size == 0 || memcmp(left.data, right.data, left.size) == 0);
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
