/* What firmware does beyond one load: measuring, loading in place, and moving what has run. */
#include "areas/areas.h"
#include "compare/compare.h"

enum { LARGEST_IMAGE = 1 << 17, MOST_READS = 4 };

static void see_images_only(const uint8_t *data, size_t size)
{
    pegate_image any;
    pegate_image image;
    const bool opens = see_ok(pegate_open(&any, data, size));

    PROPERTY(see_ok(pegate_open_image(&image, data, size)) ==
             (opens && any.format <= PEGATE_FORMAT_TE));
    PROPERTY(image.format == PEGATE_FORMAT_NONE || memcmp(&image, &any, sizeof any) == 0);
}

/* Reads as a caller with a callback would. */
static void see_measure(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_status status = PEGATE_ERR_TRUNCATED;
    uint64_t needed = 0;
    size_t have = 0;

    for (uint32_t reads = 0; status == PEGATE_ERR_TRUNCATED && needed <= size; reads++) {
        PROPERTY(reads < MOST_READS);
        have = (size_t)needed;
        status = pegate_measure(data, have, &needed);
        (void)see_ok(status);
        REQUIRE(status != PEGATE_ERR_TRUNCATED || needed > have);
    }
    if (status != PEGATE_OK)
        return;
    see(needed);
    REQUIRE(needed <= UINT32_MAX);
    PROPERTY(pegate_open_image(&image, data, have) == PEGATE_OK);
}

/* In place and by copying, each region must come out the same. */
static void see_in_place(const pegate_image *image, const uint8_t *loaded, uint64_t address)
{
    const size_t size = image->bytes.size;
    uint8_t *file = fuzz_copy(image->bytes.data, size);
    pegate_load_result result;
    pegate_region_iter iter;
    pegate_region region;

    if (see_ok(pegate_load_in_place(file, size, PEGATE_PROFILE_UEFI, address, &result))) {
        PROPERTY(loaded != NULL);
        pegate_region_begin(&iter, image);
        EACH (image, iter, pegate_region_next, region)
            if (!fuzz_input_changes() && loaded != NULL)
                REQUIRE(memcmp(&file[region.offset], &loaded[region.offset], region.size) == 0);
    } else {
        PROPERTY(memcmp(file, image->bytes.data, size) == 0 && result.entry_address == 0);
    }
    free(file);
}

/* With a snapshot that matches no byte, a move may change only ImageBase. */
static void see_running(const uint8_t *loaded, size_t size, uint64_t address)
{
    uint64_t needed;
    const pegate_status sized = pegate_snapshot_take(loaded, size, NULL, 0, &needed);

    if (!see_ok(sized) && sized != PEGATE_ERR_BUFFER_SIZE)
        return;
    const size_t room = (size_t)needed;
    uint8_t *snapshot = calloc(room != 0 ? room : 1, 1);
    uint8_t *memory = fuzz_copy(loaded, size);
    size_t changed = 0;

    REQUIRE(snapshot != NULL);
    PROPERTY(see_ok(pegate_snapshot_take(memory, size, snapshot, room, &needed)) && needed == room);
    for (size_t i = 0; i < room; i++)
        snapshot[i] ^= 0xff;
    const bool stale =
        see_ok(pegate_rebase_running(memory, size, address, (pegate_bytes){ snapshot, room }));
    for (size_t i = 0; i < size; i++)
        changed += memory[i] != loaded[i];
    PROPERTY(changed <= (stale ? 8 : 0));

    for (size_t i = 0; i < room; i++)
        snapshot[i] ^= 0xff;
    memcpy(memory, loaded, size);
    PROPERTY(see_ok(pegate_rebase_running(memory, size, address,
                                          (pegate_bytes){ snapshot, room })) == stale);
    see_bytes(memory, size);
    free(memory);
    free(snapshot);
}

void fuzz_firmware(const uint8_t *data, size_t size)
{
    const uint64_t address = (uint64_t)fuzz_choose(0x8000) << 16;
    pegate_image image;
    pegate_needs needs;
    pegate_load_result result;

    compare(compare_firmware, data, size);
    see_images_only(data, size);
    see_measure(data, size);
    if (pegate_open(&image, data, size) != PEGATE_OK ||
        pegate_load_needs(&image, &needs) != PEGATE_OK || needs.size > LARGEST_IMAGE)
        return;
    uint8_t *memory = malloc(needs.size != 0 ? needs.size : 1);

    REQUIRE(memory != NULL);
    const bool loads =
        see_ok(pegate_load(&image, PEGATE_PROFILE_UEFI, memory, needs.size, address, &result));
    see_in_place(&image, loads ? memory : NULL, address);
    see_running(loads ? memory : data, loads ? needs.size : size, address + 0x10000);
    free(memory);
}
