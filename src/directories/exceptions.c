/* x64 and IA-64 store a function's end. ARM and ARM64 store its length, in the unwind data. */
#include "core/machine.h"
#include "directories/table.h"

#include <pegate/exceptions.h>

enum { ENTRY_WITH_END_SIZE = 12, ENTRY_WITH_LENGTH_SIZE = 8 };

/* The unit in which a machine counts a function's length. */
enum { NO_LENGTH_UNIT = 0, THUMB_LENGTH_UNIT = 2, ARM64_LENGTH_UNIT = 4 };

/*
 * The second word of an ARM or ARM64 entry has a Flag in bits 0-1. If that is 0, the word is the
 * RVA of an .xdata record, with the Function Length in bits 0-17. Otherwise the word is packed
 * unwind data, with the Function Length in bits 2-12.
 */
enum {
    UNWIND_FLAG_MASK = 0x3,
    XDATA_LENGTH_MASK = 0x3ffff,
    PACKED_LENGTH_SHIFT = 2,
    PACKED_LENGTH_MASK = 0x7ff
};

static bool entries_store_end(const pegate_exception_iter *iter)
{
    return iter->internal.instruction_size == NO_LENGTH_UNIT;
}

static uint32_t function_entry_size(const pegate_exception_iter *iter)
{
    return entries_store_end(iter) ? ENTRY_WITH_END_SIZE : ENTRY_WITH_LENGTH_SIZE;
}

void pegate_exception_begin(pegate_exception_iter *iter, const pegate_image *image)
{
    static const struct {
        uint16_t machine;
        uint16_t length_unit;
    } machines[] = {
        { .machine = PEGATE_MACHINE_AMD64, .length_unit = NO_LENGTH_UNIT },
        { .machine = PEGATE_MACHINE_IA64, .length_unit = NO_LENGTH_UNIT },
        { .machine = PEGATE_MACHINE_ARM64, .length_unit = ARM64_LENGTH_UNIT },
        { .machine = PEGATE_MACHINE_ARM64X, .length_unit = ARM64_LENGTH_UNIT },
        { .machine = PEGATE_MACHINE_ARMNT, .length_unit = THUMB_LENGTH_UNIT },
    };
    const uint32_t machine = pegate_machine_native(image->machine);

    *iter = (pegate_exception_iter){ .walk = { .work = 0 } };
    pegate_walk_start(&iter->walk, image);
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        if (machines[i].machine != machine)
            continue;
        iter->internal.instruction_size = machines[i].length_unit;
        iter->internal.count =
            pegate_table_begin(&iter->walk, image, PEGATE_DIRECTORY_EXCEPTION).size /
            function_entry_size(iter);
    }
}

static uint32_t code_start(const pegate_exception_iter *iter, uint32_t begin_address)
{
    const uint32_t thumb_bit = iter->internal.instruction_size == THUMB_LENGTH_UNIT ? 1 : 0;

    return begin_address & ~thumb_bit;
}

/* In the machine's units. */
static uint32_t function_length(pegate_exception_iter *iter, const pegate_exception *function,
                                uint64_t entry_at)
{
    pegate_walk *walk = &iter->walk;

    if (function->is_packed)
        return (function->unwind_data >> PACKED_LENGTH_SHIFT) & PACKED_LENGTH_MASK;
    const image_table xdata = table_near(walk, &iter->internal.recent, function->unwind_data,
                                         walk_offset(walk, entry_at + 4));
    return record_u32(table_record(walk, &xdata, 0, 4), 0) & XDATA_LENGTH_MASK;
}

static pegate_status read_function(pegate_exception_iter *iter, uint32_t index,
                                   pegate_exception *function)
{
    pegate_walk *walk = &iter->walk;
    const uint64_t at = wide_index(0, index, function_entry_size(iter));
    const pegate_bytes entry =
        table_record(walk, &walk->internal.table, at, function_entry_size(iter));

    if (entries_store_end(iter)) {
        *function = (pegate_exception){ .begin_address = record_u32(entry, 0),
                                        .end_address = record_u32(entry, 4),
                                        .unwind_data = record_u32(entry, 8) };
        return walk->status;
    }
    *function = (pegate_exception){ .begin_address = record_u32(entry, 0),
                                    .unwind_data = record_u32(entry, 4) };
    function->is_packed = (function->unwind_data & UNWIND_FLAG_MASK) != 0;
    const uint32_t length = function_length(iter, function, at);
    const uint64_t end = wide_index(code_start(iter, function->begin_address), length,
                                    iter->internal.instruction_size);
    function->end_address = (uint32_t)smaller(end, UINT32_MAX);
    return walk->status;
}

pegate_status pegate_exception_next(pegate_exception_iter *iter, pegate_exception *function)
{
    if (iter->walk.internal.position >= iter->internal.count)
        return walk_end(&iter->walk);
    return read_function(iter, iter->walk.internal.position++, function);
}

pegate_status pegate_exception_find(const pegate_image *image, uint32_t rva,
                                    pegate_exception *function)
{
    pegate_exception_iter iter;

    pegate_exception_begin(&iter, image);
    for (uint32_t low = 0, high = iter.internal.count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;

        if (read_function(&iter, middle, function) != PEGATE_OK)
            break;
        if (rva < code_start(&iter, function->begin_address))
            high = middle;
        else if (rva >= function->end_address)
            low = middle + 1;
        else
            return PEGATE_OK;
    }
    walk_end(&iter.walk);
    return walk_result(&iter.walk);
}
