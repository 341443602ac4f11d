/* Loading, regions, the relocation iterator and rebasing. */
#include "areas/areas.h"
#include "compare/compare.h"

enum { LARGEST_IMAGE = 1 << 17, GUARD = 32, WIDEST_FIXUP = 16 };

typedef struct {
    uint8_t *block;
    uint8_t *memory;
    pegate_status status;
} loading;

static bool is_all(const uint8_t *bytes, size_t size, uint8_t value)
{
    return size == 0 || (bytes[0] == value && memcmp(bytes, &bytes[1], size - 1) == 0);
}

static loading load_between_guards(const pegate_image *image, pegate_profile profile, uint32_t size,
                                   uint64_t address, uint8_t stale)
{
    loading load = { .block = malloc(GUARD + size + GUARD) };
    pegate_load_result result;
    /* An image that does not move holds only zeros and the file's bytes, even if those change. */
    const bool stale_is_foreign = address == image->image_base &&
                                  image->format != PEGATE_FORMAT_TE &&
                                  memchr(image->bytes.data, stale, image->bytes.size) == NULL;

    REQUIRE(load.block != NULL);
    load.memory = &load.block[GUARD];
    memset(load.block, stale, GUARD + size + GUARD);
    load.status = pegate_load(image, profile, load.memory, size, address, &result);
    REQUIRE(is_all(load.block, GUARD, stale) && is_all(&load.memory[size], GUARD, stale));
    REQUIRE(!stale_is_foreign || memchr(load.memory, stale, size) == NULL);
    if (see_ok(load.status))
        REQUIRE(result.size == size && result.entry_offset < size);
    else
        REQUIRE(is_all(load.memory, size, 0) && result.entry_address == 0);
    see(result.entry_address);
    return load;
}

/*
 * Whether relocating in two steps must equal relocating in one. HIGH and HIGHADJ round, and so does
 * a MIPS jump that moves by part of a word. Overlapping fixups lose carries, so each one must start
 * well after the one before.
 */
static bool see_relocations(const pegate_image *image, const pegate_needs *needs)
{
    const bool moves_by_words = (needs->alignment | needs->preferred_address) % 4 == 0;
    const bool mips = image->machine >> 4 == 0x16 || (image->machine & 0xff) == 0x66;
    pegate_relocation_iter iter;
    pegate_relocation entry;
    uint64_t free_from = 0;
    bool composes = true;

    pegate_relocation_begin(&iter, image);
    EACH (image, iter, pegate_relocation_next, entry) {
        const bool riscv = image->machine >> 12 == 5 && entry.type != 10;
        const uint32_t start = entry.type == 9 ? entry.rva & ~15U : entry.rva;
        const bool is_jump = mips && (entry.type == 5 || entry.type == 9);
        const bool rounds = entry.type == 1 || entry.type == 4 || (is_jump && !moves_by_words);

        REQUIRE(entry.type >= 1 && entry.type <= 15 && entry.offset < image->bytes.size);
        see(entry.rva ^ entry.low);
        composes = composes && !rounds && start >= free_from;
        free_from = (uint64_t)start + (entry.type <= 3 || riscv ? 4
                                       : entry.type == 10       ? 8
                                                                : WIDEST_FIXUP);
    }
    return composes;
}

static void see_regions(const pegate_image *image, uint32_t size, bool accepted)
{
    pegate_region_iter iter;
    pegate_region region;
    uint64_t end = 0;

    pegate_region_begin(&iter, image);
    EACH (image, iter, pegate_region_next, region) {
        REQUIRE(region.offset >= end && region.size > 0);
        end = (uint64_t)region.offset + region.size;
        REQUIRE(end <= size);
        see(region.characteristics ^ region.section);
    }
    PROPERTY(!accepted || iter.walk.status == PEGATE_END);
}

static uint64_t some_address(const pegate_needs *needs)
{
    const uint64_t high = fuzz_choose(2) == 0 ? (uint64_t)fuzz_choose(UINT32_MAX) << 32 : 0;
    const uint64_t address = high | fuzz_choose(UINT32_MAX);

    return fuzz_choose(16) == 0 ? address : address & ~(uint64_t)(needs->alignment - 1);
}

/* The input as a loaded image, which nothing has checked. */
static void rebase_input(const uint8_t *data, size_t size, uint64_t address)
{
    uint8_t *copy = fuzz_copy(data, size);

    if (!see_ok(pegate_rebase(copy, size, address)))
        PROPERTY(memcmp(copy, data, size) == 0);
    free(copy);
}

void fuzz_load(const uint8_t *data, size_t size)
{
    const pegate_profile profile = (pegate_profile)fuzz_choose(PROFILE_CHOICES);
    pegate_image image;
    pegate_needs needs;

    compare(compare_load, data, size);
    if (!see_ok(pegate_open(&image, data, size)))
        return;
    const bool loadable = see_ok(pegate_load_needs(&image, &needs));
    const bool accepted = see_ok(pegate_check(&image, profile, NULL)) && loadable;
    /* The iterator reads by the subsystem, and a loader's profile as firmware does. */
    const bool same_reading =
        profile < PEGATE_PROFILE_EDK2 || pegate_default_profile(&image) == PEGATE_PROFILE_UEFI;
    const bool composes = see_relocations(&image, &needs) && same_reading;
    const uint64_t address = some_address(&needs);
    const uint32_t room = needs.size <= LARGEST_IMAGE ? needs.size : 64;
    const loading home = load_between_guards(&image, profile, room, needs.preferred_address, 0xaa);

    see_regions(&image, needs.size, accepted);
    rebase_input(data, size, address);
    PROPERTY((home.status == PEGATE_OK) == (accepted && room == needs.size));
    if (home.status == PEGATE_OK) {
        const loading moved = load_between_guards(&image, profile, room, address, 0x55);
        const loading again = load_between_guards(&image, profile, room, address, 0xff);
        const pegate_status rebased = pegate_rebase(home.memory, room, address);

        PROPERTY(moved.status == PEGATE_OK || (moved.status >= PEGATE_ERR_ADDRESS_FIXED &&
                                               moved.status <= PEGATE_ERR_ADDRESS_RANGE));
        PROPERTY(memcmp(moved.memory, again.memory, room) == 0 && rebased == moved.status);
        if (moved.status == PEGATE_OK && composes &&
            pegate_rebase(moved.memory, room, some_address(&needs)) == PEGATE_OK &&
            pegate_rebase(moved.memory, room, address) == PEGATE_OK)
            PROPERTY(memcmp(moved.memory, again.memory, room) == 0);
        PROPERTY(rebased != PEGATE_OK || memcmp(home.memory, again.memory, room) == 0);
        free(moved.block);
        free(again.block);
    }
    free(home.block);
}
