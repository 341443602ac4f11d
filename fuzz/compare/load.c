/* Needs, regions, base relocations, the loaded image and rebasing. */
#include "compare/compare.h"

enum { SPARE_BYTES = 16 };

void agree_load_result(bool loaded, const pegate_load_result *result)
{
    AGREE(result->entry_address);
    if (loaded) {
        AGREE(result->entry_offset);
        AGREE(result->size);
    }
    settle();
}

/* Aligned, and otherwise with bits set throughout, so that a move changes every part of a fixup. */
uint64_t far_address(const subject *s)
{
    const bool is_wide = s->file.format == PE32_PLUS ||
                         (s->file.format == TE && !has_32_bit_addresses(s->file.machine));
    const uint64_t address = is_wide ? UINT64_C(0xc6b5a49387d6b9e7) : 0x87d6b9e7;

    return address - address % greatest(s->file.section_alignment, 1);
}

static void compare_tables(const subject *s)
{
    pegate_needs needs;
    pegate_region_iter regions;
    pegate_region region;
    pegate_relocation_iter relocations;
    pegate_relocation entry;

    model_needs(&s->file);
    if (AGREE_OK(pegate_load_needs(&s->image, &needs))) {
        AGREE(needs.preferred_address);
        AGREE(needs.size);
        AGREE(needs.alignment);
        AGREE(needs.movable);
    }
    model_regions(&s->file);
    pegate_region_begin(&regions, &s->image);
    AGREE_EACH (regions, pegate_region_next, region) {
        AGREE(region.offset);
        AGREE(region.size);
        AGREE(region.characteristics);
        AGREE(region.section);
    }
    model_relocations(&s->file);
    pegate_relocation_begin(&relocations, &s->image);
    AGREE_EACH (relocations, pegate_relocation_next, entry) {
        AGREE(entry.rva);
        AGREE(entry.offset);
        AGREE(entry.type);
        AGREE(entry.low);
    }
    settle();
}

static void compare_rebase(twins memory, uint64_t address)
{
    model_rebase(memory.model, memory.size, address, NULL, 0);
    (void)AGREE_OK(pegate_rebase(memory.library, memory.size, address));
    settle();
    agree_twins("rebased image", memory);
}

static bool compare_one_load(const subject *s, pegate_profile profile, twins memory,
                             uint64_t address)
{
    const model_file file = as_read_by(s, profile);
    pegate_load_result result;

    model_load(&file, pegate_check(&s->image, profile, NULL) == PEGATE_OK, memory.model,
               memory.size, address);
    const bool loaded =
        AGREE_OK(pegate_load(&s->image, profile, memory.library, memory.size, address, &result));

    agree_load_result(loaded, &result);
    agree_twins("loaded image", memory);
    return loaded;
}

/* A byte too little room; the edges of each address space; and an address that is not aligned. */
static void compare_destinations(const subject *s, pegate_profile profile, twins memory,
                                 uint64_t size)
{
    const uint64_t step = greatest(s->file.section_alignment, 1);
    const uint64_t last = 0 - round_up(size, step);
    const uint64_t addresses[] = { last,
                                   last + step,
                                   (uint32_t)last,
                                   (uint32_t)last + step,
                                   far_address(s) + step / 2,
                                   step * fuzz_choose(UINT32_MAX) };

    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        (void)compare_one_load(s, profile, memory, addresses[i]);
    memory.size = (size_t)size - 1;
    (void)compare_one_load(s, profile, memory, far_address(s));
}

void compare_load(const subject *s)
{
    const uint64_t size = left_of(s->file.size_of_image, s->file.origin);
    const uint64_t home = s->file.image_base + s->file.origin;
    const bool fits = size <= LARGEST_COMPARED_IMAGE && !s->file.is_mapped;
    const twins memory = s->file.is_mapped
                             ? make_twins(s->input.data, (size_t)s->input.size)
                             : make_twins(NULL, (size_t)(fits ? size : 0) + SPARE_BYTES);
    bool has_moved = false;

    compare_tables(s);
    if (s->file.is_mapped)
        compare_rebase(memory, far_address(s));
    for (uint32_t each = 0; each < PROFILE_CHOICES; each++) {
        const pegate_profile profile = (pegate_profile)each;

        if (!compare_one_load(s, profile, memory, home) || has_moved)
            continue;
        has_moved = true;
        compare_rebase(memory, far_address(s));
        compare_destinations(s, profile, memory, size);
        if (compare_one_load(s, profile, memory, far_address(s)))
            compare_rebase(memory, home);
    }
    free_twins(memory);
}
