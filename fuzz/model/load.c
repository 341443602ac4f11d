/* Mapping an image, and moving it. */
#include "model/fixups.h"

#include <stdlib.h>
#include <string.h>

static uint64_t loaded_size(const model_file *file)
{
    return left_of(file->size_of_image, file->origin);
}

static uint64_t preferred_address(const model_file *file)
{
    return file->image_base + file->origin;
}

static uint64_t alignment_of(const model_file *file)
{
    return is_power_of_two(file->section_alignment) ? file->section_alignment : 1;
}

static bool is_movable(const model_file *file)
{
    return file->characteristics % 2 == 0;
}

static outcome format_outcome(const model_file *file)
{
    return is_loadable(file) ? IS_OK : is_object(file) ? IS_OBJECT : IS_FORMAT;
}

void model_needs(const model_file *file)
{
    if (!say_outcome("needs", format_outcome(file)))
        return;
    say("needs.preferred_address", preferred_address(file));
    say("needs.size", loaded_size(file));
    say("needs.alignment", alignment_of(file));
    say("needs.movable", is_movable(file));
}

static outcomes destination_errors(const model_file *file, uint64_t size, uint64_t address)
{
    outcomes errors = size < loaded_size(file) ? ONLY(IS_BUFFER_SIZE) : 0;

    if (address == preferred_address(file))
        return errors;
    if (!is_movable(file))
        errors |= ONLY(IS_ADDRESS_FIXED);
    if (address % alignment_of(file) != 0)
        errors |= ONLY(IS_ADDRESS_ALIGNMENT);
    if (passes_the_top(file, file->origin, address))
        errors |= ONLY(IS_ADDRESS_RANGE);
    return errors;
}

static bool say_errors(const char *name, outcomes errors)
{
    errors &= ~ONLY(IS_OK);
    say_outcomes(name, errors != 0 ? errors : ONLY(IS_OK));
    return errors != 0;
}

static uint64_t snapshot_size_of(const fixup_list *fixups)
{
    uint64_t size = 0;

    for (size_t i = 0; i < fixups->count; i++)
        size += fixups->items[i].places[0].size + fixups->items[i].places[1].size;
    return size;
}

/* Compares a fixup with its part of the snapshot, and steps past that. */
static bool is_unchanged(const uint8_t *memory, const fixup *each, const uint8_t **snapshot)
{
    bool same = true;

    for (size_t i = 0; i < LENGTH_OF(each->places); i++)
        for (uint64_t at = 0; at < each->places[i].size; at++)
            same = *(*snapshot)++ == memory[each->places[i].offset + at] && same;
    return same;
}

static void relocate(const model_file *file, uint8_t *memory, uint64_t address,
                     const uint8_t *snapshot)
{
    const uint64_t delta = address - preferred_address(file);
    const view base = field_place(file, IMAGE_BASE);

    if (delta == 0)
        return;
    const fixup_list fixups = list_fixups(file);

    for (size_t i = 0; i < fixups.count; i++)
        if (snapshot == NULL || is_unchanged(memory, &fixups.items[i], &snapshot))
            apply_fixup(memory, &fixups.items[i], delta);
    store_number(&memory[base.offset], base.size, address - file->origin);
    free(fixups.items);
}

static void say_loaded(const model_file *file, uint64_t address)
{
    const uint64_t entry = left_of(file->entry_point, file->origin);

    say("load.entry_address", entry != 0 ? address + entry : 0);
    say("load.entry_offset", entry);
    say("load.size", loaded_size(file));
}

static void copy_piece(const model_file *file, piece each, uint8_t *buffer)
{
    if (each.stored != 0)
        memcpy(&buffer[each.rva - file->origin], &file->data[each.offset], (size_t)each.stored);
}

void model_load(const model_file *file, bool accepted, uint8_t *buffer, uint64_t size,
                uint64_t address)
{
    outcomes errors = ONLY(file->is_mapped ? IS_MAPPED : format_outcome(file));

    if (errors == ONLY(IS_OK))
        errors = accepted ? destination_errors(file, size, address) : ONLY(IS_REJECTED);
    if (say_errors("load", errors)) {
        memset(buffer, 0, (size_t)size);
        say("load.entry_address", 0);
        return;
    }
    memset(buffer, 0, (size_t)loaded_size(file));
    copy_piece(file, headers_piece(file), buffer);
    for (uint64_t i = 0; i < file->section_count; i++)
        copy_piece(file, section_piece(file, i), buffer);
    relocate(file, buffer, address, NULL);
    say_loaded(file, address);
}

static bool lies_in_place(const model_file *file)
{
    for (uint64_t i = 0; i < file->section_count; i++) {
        const piece section = section_piece(file, i);
        const view place = { section.rva - file->origin, section.size };

        if ((section.stored != 0 && section.offset != place.offset) ||
            !is_zeros(file, after(place, section.stored)))
            return false;
    }
    return true;
}

void model_load_in_place(uint8_t *buffer, uint64_t size, bool accepted, uint64_t address)
{
    const model_file file = open_file(buffer, size, OPEN_IMAGE);
    outcomes errors = ONLY(file.opened != IS_OK ? file.opened : format_outcome(&file));

    if (errors == ONLY(IS_OK) && !accepted) {
        errors = ONLY(IS_REJECTED);
    } else if (errors == ONLY(IS_OK)) {
        errors = destination_errors(&file, size, address);
        if (size >= loaded_size(&file) && !lies_in_place(&file))
            errors |= ONLY(IS_LAYOUT);
    }
    if (say_errors("load_in_place", errors)) {
        say("load.entry_address", 0);
        return;
    }
    relocate(&file, buffer, address, NULL);
    say_loaded(&file, address);
}

void model_rebase(uint8_t *buffer, uint64_t size, uint64_t address, const uint8_t *snapshot,
                  uint64_t snapshot_size)
{
    const model_file file = open_file(buffer, size, OPEN_MAPPED);
    const fixup_list fixups = list_fixups(&file);
    outcomes errors = ONLY(file.opened);

    if (file.opened == IS_OK) {
        errors = destination_errors(&file, size, address) | ONLY(fixups.result);
        if (snapshot != NULL && fixups.result == IS_OK &&
            snapshot_size != snapshot_size_of(&fixups))
            errors |= ONLY(IS_ARGUMENT);
    }
    free(fixups.items);
    if (!say_errors("rebase", errors))
        relocate(&file, buffer, address, snapshot);
}

void model_snapshot(const uint8_t *buffer, uint64_t size, uint8_t *snapshot, uint64_t room)
{
    const model_file file = open_file(buffer, size, OPEN_MAPPED);
    const fixup_list fixups = list_fixups(&file);
    const uint64_t needed = snapshot_size_of(&fixups);
    const outcomes cut = size < loaded_size(&file) ? ONLY(IS_TRUNCATED) : 0;
    const outcomes faults = (ONLY(file.opened) | ONLY(fixups.result) | cut) & ~ONLY(IS_OK);

    if (!say_errors("snapshot", faults == 0 && room < needed ? ONLY(IS_BUFFER_SIZE) : faults))
        for (size_t i = 0; i < 2 * fixups.count; i++) {
            const view place = fixups.items[i / 2].places[i % 2];

            memcpy(snapshot, &buffer[place.offset], (size_t)place.size);
            snapshot += place.size;
        }
    if (faults == 0)
        say("snapshot.needed", needed);
    free(fixups.items);
}
