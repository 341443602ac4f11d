#include "support/harness.h"

#include <stdio.h>

static uint64_t answers;
static uint64_t choices;
static uint8_t *changing;
static size_t changing_size; /* 0 unless its bytes change between calls */
static size_t last_view;

static uint64_t mix(uint64_t state, uint64_t value)
{
    state = (state ^ value) * UINT64_C(0x9e3779b97f4a7c15);
    return state ^ state >> 29;
}

void fuzz_fail(const char *condition, const char *file, int line)
{
    (void)fprintf(stderr, "%s:%d: property broken: %s\n", file, line, condition);
    abort();
}

bool fuzz_input_changes(void)
{
    return changing != NULL;
}

uint32_t fuzz_choose(uint32_t count)
{
    choices = mix(choices, 1);
    return (uint32_t)(choices >> 32) % count;
}

/* Aims at the headers, at what was just returned, or anywhere. Zeros and ones do the most harm. */
static void change_a_byte(void)
{
    const size_t places[] = { fuzz_choose(0x200), last_view + fuzz_choose(64),
                              fuzz_choose(UINT32_MAX) };
    const uint8_t values[] = { 0, 0xff, (uint8_t)fuzz_choose(256) };
    const size_t at = places[fuzz_choose(COUNT_OF(places))] % changing_size;

    changing[at] = values[fuzz_choose(COUNT_OF(values))];
}

void see(uint64_t answer)
{
    answers = mix(answers, answer);
    /* A branch on the answer, so that MSan reports one that was never set. */
    REQUIRE(answers != 1 || answer != answers);
    if (changing_size != 0)
        change_a_byte();
}

void see_bytes(const void *bytes, size_t size)
{
    uint64_t sum = size;

    for (size_t i = 0; i < size; i++)
        sum = sum * 31 + ((const uint8_t *)bytes)[i];
    see(sum);
}

void see_place(const pegate_image *image, pegate_bytes view)
{
    const size_t offset = (uintptr_t)view.data - (uintptr_t)image->bytes.data;

    if (view.size != 0) {
        REQUIRE(offset < image->bytes.size && view.size <= image->bytes.size - offset);
        last_view = offset;
    }
    see(view.size);
}

void see_view(const pegate_image *image, pegate_bytes view)
{
    see_place(image, view);
    see_bytes(view.data, view.size);
}

bool see_ok(pegate_status status)
{
    REQUIRE(pegate_name(PEGATE_NAMES_STATUS, status) != NULL);
    see(status);
    return status == PEGATE_OK;
}

bool fuzz_step(const pegate_image *image, const pegate_walk *walk, pegate_status status,
               uint64_t *items)
{
    const uint64_t limit = (uint64_t)image->bytes.size * PEGATE_WORK_FACTOR;

    REQUIRE(status == walk->status);
    REQUIRE(walk->work <= limit && (*items)++ <= limit);
    if (see_ok(status))
        return true;
    REQUIRE(walk->error_offset <= image->bytes.size);
    see(walk->error_offset);
    return false;
}

void fuzz_open(pegate_image *image, const uint8_t *data, size_t size)
{
    (void)see_ok(fuzz_choose(8) == 0 ? pegate_open_mapped(image, data, size)
                                     : pegate_open(image, data, size));
}

uint64_t fuzz_answers(void)
{
    return answers;
}

/* Takes a word at a time, in an order that no machine's byte order changes. */
static uint64_t hash_of(const uint8_t *data, size_t size)
{
    uint64_t hash = size;
    uint64_t word;
    size_t at = 0;

    for (; size - at >= sizeof word; at += sizeof word) {
        memcpy(&word, &data[at], sizeof word);
        hash = mix(hash, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word);
    }
    for (; at < size; at++)
        hash = mix(hash, data[at]);
    return hash;
}

/* The copy ends where its block does, so that ASan still sees a read past the end. */
static uint8_t *shifted_copy(const uint8_t *data, size_t size, size_t shift)
{
    uint8_t *block = malloc(shift + size != 0 ? shift + size : 1);

    REQUIRE(block != NULL);
    if (size != 0)
        memcpy(&block[shift], data, size);
    return block;
}

uint8_t *fuzz_copy(const uint8_t *data, size_t size)
{
    return shifted_copy(data, size, 0);
}

static uint64_t answers_of(fuzz_area *area, uint64_t seed, const uint8_t *data, size_t size)
{
    answers = 0;
    last_view = 0;
    choices = seed;
    area(data, size);
    return answers;
}

int fuzz_run(fuzz_area *const *areas, size_t count, const uint8_t *data, size_t size)
{
    const uint64_t hash = hash_of(data, size);
    uint64_t all_answers = 0;

    for (size_t i = 0; i < count; i++) {
        const uint64_t seed = mix(hash, i);
        const uint64_t aligned_answers = answers_of(areas[i], seed, data, size);

        if (fuzz_choose(8) == 0) {
            const size_t shift = 1 + fuzz_choose(7);
            uint8_t *block = shifted_copy(data, size, shift);

            REQUIRE(answers_of(areas[i], seed, &block[shift], size) == aligned_answers);
            free(block);
        }
        all_answers = mix(all_answers, aligned_answers);
    }
    answers = all_answers;
    return 0;
}

void fuzz_run_changing(fuzz_area *area, uint8_t *data, size_t size, bool between_calls)
{
    changing = data;
    changing_size = between_calls ? size : 0;
    (void)answers_of(area, hash_of(data, size), data, size);
    changing_size = 0;
    changing = NULL;
}

/* The library frees nothing, so ASan's usual 256 MB of quarantine would buy only page faults. */
const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
    return "quarantine_size_mb=10";
}
