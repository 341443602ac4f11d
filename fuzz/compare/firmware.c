/* Measuring, loading in place, snapshots, and moving an image that has run. */
#include "compare/compare.h"

#include "model/fixups.h"

/* Returns how much the library asks for next, or 0. */
static uint64_t compare_measure(const subject *s, uint64_t size)
{
    uint64_t needed = 0;
    const pegate_status status = pegate_measure(s->input.data, (size_t)size, &needed);

    model_measure(s->input.data, size);
    if (AGREE_OK(status) || status == PEGATE_ERR_TRUNCATED)
        AGREE(needed);
    settle();
    return status == PEGATE_ERR_TRUNCATED ? needed : 0;
}

/* Each amount that the library asks for, a byte less than that, and the whole input. */
static void compare_measuring(const subject *s)
{
    for (uint64_t size = compare_measure(s, 0); size != 0 && size <= s->input.size;) {
        (void)compare_measure(s, size - 1);
        size = compare_measure(s, size);
    }
    (void)compare_measure(s, s->input.size);
}

/* Sets the input's byte at `dirty` first, unless that is UNFIXED. */
static void compare_in_place(const subject *s, pegate_profile profile, uint64_t address,
                             uint64_t dirty)
{
    const twins file = make_twins(s->input.data, (size_t)s->input.size);
    pegate_image image;
    pegate_load_result result;

    if (dirty < file.size)
        file.library[dirty] = file.model[dirty] = 1;
    const bool accepted = pegate_open(&image, file.library, file.size) == PEGATE_OK &&
                          pegate_check(&image, profile, NULL) == PEGATE_OK;

    model_load_in_place(file.model, file.size, accepted, address);
    agree_load_result(
        AGREE_OK(pegate_load_in_place(file.library, file.size, profile, address, &result)),
        &result);
    agree_twins("image in place", file);
    free_twins(file);
}

/* The first and the last byte of the first zero fill. */
static void compare_dirty_zero_fill(const subject *s, pegate_profile profile)
{
    for (uint64_t i = 0; i < s->file.section_count; i++) {
        const piece section = section_piece(&s->file, i);
        const uint64_t start = section.rva - s->file.origin;

        if (section.stored < section.size && holds(&s->file, start, section.size)) {
            compare_in_place(s, profile, far_address(s), start + section.stored);
            compare_in_place(s, profile, far_address(s), start + section.size - 1);
            return;
        }
    }
}

/* Returns the size that a snapshot needs. */
static size_t compare_snapshot(twins memory, twins snapshot)
{
    uint64_t needed = 0;
    const pegate_status status =
        pegate_snapshot_take(memory.library, memory.size, snapshot.library, snapshot.size, &needed);

    model_snapshot(memory.model, memory.size, snapshot.model, snapshot.size);
    if (AGREE_OK(status) || status == PEGATE_ERR_BUFFER_SIZE)
        AGREE(needed);
    else
        needed = 0;
    settle();
    if (status == PEGATE_OK)
        agree_twins("snapshot", snapshot);
    return (size_t)needed;
}

/* As a driver would: changes every third fixup, in its first byte or its last by turns. */
static void overwrite_some_fixups(twins memory)
{
    const model_file file = open_file(memory.model, memory.size, OPEN_MAPPED);
    const fixup_list fixups = list_fixups(&file);

    for (size_t i = 1; i < fixups.count; i += 3) {
        const view *places = fixups.items[i].places;
        const view last = places[places[1].size != 0];
        const uint64_t at = i % 2 != 0 ? last.offset + last.size - 1 : places[0].offset;

        if (at < memory.size)
            memory.library[at] = memory.model[at] ^= 0x10;
    }
    free(fixups.items);
}

static void compare_move(twins memory, uint64_t address, pegate_bytes snapshot)
{
    model_rebase(memory.model, memory.size, address, snapshot.data, snapshot.size);
    (void)AGREE_OK(pegate_rebase_running(memory.library, memory.size, address, snapshot));
    settle();
    agree_twins("running image", memory);
}

static void compare_running(twins memory, uint64_t address)
{
    const twins nothing = make_twins(NULL, 0);
    const size_t needed = compare_snapshot(memory, nothing);
    const twins snapshot = make_twins(NULL, needed + 1);

    if (memory.size != 0)
        (void)compare_snapshot((twins){ memory.library, memory.model, memory.size - 1 }, snapshot);
    if (needed != 0)
        (void)compare_snapshot(memory, (twins){ snapshot.library, snapshot.model, needed - 1 });
    (void)compare_snapshot(memory, snapshot);
    overwrite_some_fixups(memory);
    compare_move(memory, address, (pegate_bytes){ snapshot.model, needed + 1 });
    compare_move(memory, address, (pegate_bytes){ snapshot.model, needed });
    free_twins(snapshot);
    free_twins(nothing);
}

static void compare_loaded_and_running(const subject *s, pegate_profile profile)
{
    const uint64_t size = left_of(s->file.size_of_image, s->file.origin);
    pegate_load_result result;

    if (size > LARGEST_COMPARED_IMAGE)
        return;
    const twins memory = make_twins(NULL, (size_t)size);

    if (pegate_load(&s->image, profile, memory.library, memory.size,
                    s->file.image_base + s->file.origin, &result) == PEGATE_OK) {
        memcpy(memory.model, memory.library, memory.size);
        compare_running(memory, far_address(s));
    }
    free_twins(memory);
}

void compare_firmware(const subject *s)
{
    const pegate_profile profile = pegate_default_profile(&s->image);

    if (s->file.is_mapped) {
        const twins memory = make_twins(s->input.data, (size_t)s->input.size);

        compare_running(memory, far_address(s));
        free_twins(memory);
        return;
    }
    const subject image = open_subject(s->input.data, (size_t)s->input.size, OPEN_IMAGE);

    compare_opening(&image);
    compare_measuring(s);
    compare_in_place(s, profile, s->file.image_base + s->file.origin, UNFIXED);
    compare_in_place(s, profile, far_address(s), UNFIXED);
    compare_dirty_zero_fill(s, profile);
    compare_loaded_and_running(s, profile);
}
