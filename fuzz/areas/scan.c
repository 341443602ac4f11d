/* The span module's three searches for a NUL, against each other and against memchr. */
#include "areas/areas.h"
#include "core/span/span_text.h"
#include "read/span_scan.h"

enum { MOST_STARTS = 256 };

static size_t plain_index(const uint8_t *bytes, size_t size)
{
    const uint8_t *nul = memchr(bytes, 0, size);

    return nul != NULL ? (size_t)(nul - bytes) : size;
}

/* The last starts are those whose searches end where the input does, so ASan sees an overrun. */
void fuzz_scan(const uint8_t *data, size_t size)
{
    for (size_t back = 1; back <= size && back <= MOST_STARTS; back++) {
        const uint8_t *const starts[] = { &data[back - 1], &data[size - back] };

        for (size_t i = 0; i < COUNT_OF(starts); i++) {
            const pegate_bytes span = { starts[i], (size_t)(&data[size] - starts[i]) };
            const size_t expected = plain_index(span.data, span.size);

            PROPERTY(pegate_span_until_nul(span).size == expected);
            PROPERTY(span_string(span).size == expected);
            PROPERTY(find_nul_by_words(span, 0) == expected);
            see(expected);
        }
    }
}
