/* For volume, without the model: the core loads or moves an image, in one way for each input. */
#include "support/harness.h"

enum { LARGEST_IMAGE = 1 << 16 };

static void load_a_copy(const uint8_t *data, size_t size, pegate_profile profile, uint64_t address)
{
    pegate_image image;
    pegate_needs needs;
    pegate_load_result result;
    pegate_region_iter iter;
    pegate_region region;

    if (pegate_open_image(&image, data, size) != PEGATE_OK ||
        pegate_load_needs(&image, &needs) != PEGATE_OK || needs.size > LARGEST_IMAGE)
        return;
    uint8_t *memory = malloc(needs.size != 0 ? needs.size : 1);

    REQUIRE(memory != NULL);
    if (pegate_load(&image, profile, memory, needs.size, address, &result) == PEGATE_OK) {
        REQUIRE(result.entry_offset < needs.size);
        pegate_region_begin(&iter, &image);
        while (pegate_region_next(&iter, &region) == PEGATE_OK)
            REQUIRE((uint64_t)region.offset + region.size <= needs.size);
        see(result.entry_address);
    }
    free(memory);
}

static void move_running(uint8_t *memory, size_t size, uint64_t address)
{
    uint8_t snapshot[256];
    uint64_t needed;

    if (pegate_snapshot_take(memory, size, snapshot, sizeof snapshot, &needed) == PEGATE_OK)
        see(pegate_rebase_running(memory, size, address,
                                  (pegate_bytes){ snapshot, (size_t)needed }));
}

static void fuzz_fast_load(const uint8_t *data, size_t size)
{
    enum { IN_PLACE, REBASE, RUNNING, WAYS = 6 };
    const uint32_t way = fuzz_choose(WAYS);
    const pegate_profile profile = (pegate_profile)fuzz_choose(CORE_PROFILE_CHOICES);
    const uint64_t address = (uint64_t)fuzz_choose(0x8000) << 16;
    uint8_t *copy = fuzz_copy(data, size);
    pegate_load_result result;

    if (way == IN_PLACE)
        see(pegate_load_in_place(copy, size, profile, address, &result));
    else if (way == REBASE)
        see(pegate_rebase(copy, size, address));
    else if (way == RUNNING)
        move_running(copy, size, address);
    else
        load_a_copy(copy, size, profile, address);
    free(copy);
}

FUZZ_HARNESS(fuzz_fast_load)
