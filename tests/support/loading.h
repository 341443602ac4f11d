/* Loads the built file between guard bytes, into memory that held something else. */
#ifndef TESTS_LOADING_H
#define TESTS_LOADING_H

#include "support/test.h"

enum { GUARD = 64, STALE = 0xaa, MEMORY_SIZE = 0x5000 };

static uint8_t guarded[GUARD + MEMORY_SIZE + GUARD];
static uint8_t *const memory = &guarded[GUARD];
static pegate_load_result result;

static inline bool is_all(const uint8_t *bytes, size_t size, uint8_t value)
{
    return size == 0 || (bytes[0] == value && memcmp(bytes, &bytes[1], size - 1) == 0);
}

/* Also asserts that nothing outside is written, and that an error leaves nothing. */
static inline pegate_status load_opened(size_t size, uint64_t address)
{
    memset(guarded, STALE, sizeof guarded);
    const pegate_status status =
        pegate_load(&image, pegate_default_profile(&image), memory, size, address, &result);
    const size_t written = status == PEGATE_OK ? result.size : size;

    assert_true(is_all(guarded, GUARD, STALE) &&
                is_all(&memory[written], MEMORY_SIZE + GUARD - written, STALE));
    assert_true(status == PEGATE_OK || (is_all(memory, size, 0) && result.entry_address == 0));
    return status;
}

static inline pegate_status load_at(uint64_t address)
{
    (void)opened();
    return load_opened(MEMORY_SIZE, address);
}

#endif
