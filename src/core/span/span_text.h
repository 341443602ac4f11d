/* The span module's functions for text. Loading needs none of them. */
#ifndef PEGATE_CORE_SPAN_SPAN_TEXT_H
#define PEGATE_CORE_SPAN_SPAN_TEXT_H

#include "core/span/span.h"

/* The bytes before the first NUL, or all of them. */
pegate_bytes pegate_span_until_nul(pegate_bytes span);

/* The bytes before the first that is either of two, or all of them. */
pegate_bytes pegate_span_until(pegate_bytes span, uint8_t one, uint8_t other);

/* Orders as strcmp does. */
int32_t pegate_span_compare(pegate_bytes left, pegate_bytes right);

static inline bool span_equal(pegate_bytes left, pegate_bytes right)
{
    return left.size == right.size && pegate_span_compare(left, right) == 0;
}

/* A span of 1 to 10 decimal digits and nothing else. Any other gives more than LARGEST_U32. */
uint64_t pegate_span_decimal(pegate_bytes span);

#define SPAN_OF_LITERAL(text) ((pegate_bytes){ (const uint8_t *)(text), sizeof(text) - 1 })

/* The characters of a C string of the caller's. */
pegate_bytes pegate_span_of_string(const char *text);

#endif
