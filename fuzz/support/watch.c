#include "support/watch.h"
#include "support/harness.h"

enum { SOON = 12, USUAL_HEADERS_SIZE = 0x200, RARELY = 64 };

static struct {
    const uint8_t *data;
    size_t size;
    reread_kind kind;
    uint32_t reads;
    uint32_t *last_read; /* for each byte, which read last started there, or 0 */
} watch;

void rereads_begin(const uint8_t *data, size_t size, reread_kind kind)
{
    watch.data = data;
    watch.size = size;
    watch.kind = kind;
    watch.reads = 0;
    watch.last_read = calloc(size, sizeof *watch.last_read);
    REQUIRE(watch.last_read != NULL);
}

void rereads_end(void)
{
    free(watch.last_read);
    watch.size = 0;
}

static bool changes(size_t offset, uint32_t reads_since)
{
    if (watch.kind == REREADS_SOON)
        return reads_since <= SOON && fuzz_choose(2) == 0;
    if (watch.kind == REREADS_PAST_HEADERS)
        return offset >= USUAL_HEADERS_SIZE;
    return fuzz_choose(RARELY) == 0;
}

/* Mostly larger, as that is what carries a view out of the file. */
static uint32_t other_value(uint32_t value)
{
    const uint64_t values[] = { 0,
                                UINT32_MAX,
                                INT32_MAX,
                                (uint64_t)value + 1,
                                (uint64_t)value * 2,
                                (uint64_t)value + watch.size,
                                (uint64_t)value + 0x10000 };

    return (uint32_t)values[fuzz_choose(COUNT_OF(values))];
}

uint32_t fuzz_reread(const uint8_t *at, uint32_t value)
{
    if ((uintptr_t)at < (uintptr_t)watch.data ||
        (uintptr_t)at - (uintptr_t)watch.data >= watch.size)
        return value;
    const size_t offset = (size_t)(at - watch.data);
    const uint32_t before = watch.last_read[offset];

    watch.last_read[offset] = ++watch.reads;
    return before != 0 && changes(offset, watch.reads - before) ? other_value(value) : value;
}

static uint64_t calls_left = UINT64_MAX;

void allow_calls(uint64_t count)
{
    calls_left = count;
}

/* With -finstrument-functions, the compiler calls these two around each function. */
void __cyg_profile_func_enter(void *function, void *caller);
void __cyg_profile_func_exit(void *function, void *caller);

void __cyg_profile_func_enter(void *function, void *caller)
{
    (void)function;
    (void)caller;
    REQUIRE(calls_left-- != 0);
}

void __cyg_profile_func_exit(void *function, void *caller)
{
    (void)function;
    (void)caller;
}
