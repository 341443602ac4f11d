/*
 * The span module's own bounds. Its callers check first, so no file reaches them, but memory safety
 * rests on them alone.
 */
#include "areas/areas.h"
#include "core/span/span_text.h"
#include "core/span/span_write.h"

enum { ROOM = 24, FILLER = 0xa5, ROUNDS = 8 };

/* Mostly one that ends near the edge of a buffer, and otherwise one whose sum may wrap. */
static uint64_t some_number(void)
{
    return fuzz_choose(8) != 0 ? fuzz_choose(ROOM + 2) : UINT64_MAX - fuzz_choose(ROOM);
}

static bool fits(uint64_t offset, uint64_t size, uint64_t limit)
{
    return offset <= limit && size <= limit - offset;
}

static void check_reading(pegate_bytes span, uint64_t offset, uint64_t size)
{
    const pegate_bytes slice = span_slice(span, offset, size);
    const bool is_whole = size != 0 && fits(offset, size, span.size);
    const uint32_t count = fuzz_choose(8);
    uint64_t number = 0;

    REQUIRE(range_fits(offset, size, UINT64_MAX) == fits(offset, size, UINT64_MAX));
    REQUIRE(slice.size == (is_whole ? size : 0) && slice.data == &span.data[is_whole ? offset : 0]);
    REQUIRE(span_record(span, (uint32_t)offset, count, 3, 0).size ==
            (count != 0 && fits((uint32_t)offset, 3 * (uint64_t)count, span.size) ? 3 : 0));
    for (uint32_t i = 0; i < count; i++)
        number |= fits(offset, i + 1, span.size) ? (uint64_t)span.data[offset + i] << 8 * i : 0;
    REQUIRE(pegate_span_uint(span, offset, count) == number);
}

/* Each write fills its range with zeros, or leaves the buffer as it was. */
static void check_writing(uint64_t offset, uint64_t size)
{
    enum { ZERO, COPY, PUT, PUT_U32, WAYS };
    static const uint8_t zeros[ROOM + 2];
    const uint32_t way = fuzz_choose(WAYS);
    const uint64_t width = way == PUT_U32 ? 4 : way == ZERO ? size : size % sizeof zeros;
    uint8_t bytes[ROOM + 1]; /* The last one is a guard. */
    const span_buffer buffer = { memset(bytes, FILLER, sizeof bytes), ROOM };

    if (way == ZERO)
        pegate_buffer_zero(buffer, offset, width);
    else if (way == COPY)
        pegate_buffer_copy(buffer, offset, (pegate_bytes){ zeros, (size_t)width });
    else if (way == PUT)
        pegate_buffer_put(buffer, offset, (uint32_t)width, 0);
    else
        buffer_put_u32(buffer, offset, 0);
    for (size_t i = 0; i < sizeof bytes; i++)
        REQUIRE(bytes[i] == (fits(offset, width, ROOM) && i - offset < width ? 0 : FILLER));
}

static void check_overlap(void)
{
    uint8_t bytes[8];
    const size_t first = fuzz_choose(4);
    const size_t second = fuzz_choose(4);
    const span_buffer buffer = { &bytes[first], fuzz_choose(4) };
    const pegate_bytes span = { &bytes[second], fuzz_choose(4) };

    REQUIRE(buffer_overlaps(buffer, span) ==
            (first < second ? second < first + buffer.size : first < second + span.size));
}

static void check_decimal(void)
{
    const pegate_bytes digits = { (const uint8_t *)"00000000007", 11 };
    const uint64_t skipped = fuzz_choose(3);

    REQUIRE((pegate_span_decimal(span_clip(digits, skipped, digits.size)) == 7) == (skipped != 0));
}

void fuzz_spans(const uint8_t *data, size_t size)
{
    uint8_t start[ROOM] = { 0 };

    for (size_t i = 0; i < size && i < ROOM; i++)
        start[i] = data[i];
    for (uint32_t round = 0; round < ROUNDS; round++) {
        const uint64_t offset = some_number();
        const uint64_t length = some_number();

        check_reading((pegate_bytes){ start, ROOM }, offset, length);
        check_writing(offset, length);
        check_overlap();
    }
    check_decimal();
    /* A buffer of no bytes may have no address, which memset and memcpy must never be given. */
    pegate_buffer_zero((span_buffer){ NULL, 0 }, 0, 0);
    pegate_buffer_copy((span_buffer){ NULL, 0 }, 0, (pegate_bytes){ NULL, 0 });
}
