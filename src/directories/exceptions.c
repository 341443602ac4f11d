/* x64 and IA-64 store a function's end. ARM and ARM64 store its length, in the unwind data. */
#include "directories/table.h"

#include <pegate/exceptions.h>

static uint32_t function_entry_size(const pegate_exception_iter *iter)
{
    return iter->internal.instruction_size != 0 ? 8 : 12;
}

void pegate_exception_begin(pegate_exception_iter *iter, const pegate_image *image)
{
    static const struct {
        uint16_t machine;
        uint16_t instruction_size; /* the unit of a length; 0 where the end is stored */
    } machines[] = { { PEGATE_MACHINE_AMD64, 0 },
                     { PEGATE_MACHINE_IA64, 0 },
                     { PEGATE_MACHINE_ARM64, 4 },
                     { PEGATE_MACHINE_ARM64X, 4 },
                     { PEGATE_MACHINE_ARMNT, 2 } };
    const uint32_t machine = pegate_machine_native(image->machine);

    *iter = (pegate_exception_iter){ .walk = { .work = 0 } };
    pegate_walk_start(&iter->walk, image);
    for (size_t i = 0; i < sizeof machines / sizeof machines[0]; i++) {
        if (machines[i].machine != machine)
            continue;
        iter->internal.instruction_size = machines[i].instruction_size;
        iter->internal.count =
            pegate_table_begin(&iter->walk, image, PEGATE_DIRECTORY_EXCEPTION).size /
            function_entry_size(iter);
    }
}

static uint32_t code_start(const pegate_exception_iter *iter, uint32_t begin_address)
{
    return iter->internal.instruction_size == 2 ? begin_address & ~UINT32_C(1) : begin_address;
}

static pegate_status read_function(pegate_exception_iter *iter, uint32_t index,
                                   pegate_exception *function)
{
    pegate_walk *walk = &iter->walk;
    const uint64_t at = wide_index(0, index, function_entry_size(iter));
    const pegate_bytes entry =
        table_record(walk, &walk->internal.table, at, function_entry_size(iter));
    const uint32_t second = record_u32(entry, 4);

    *function = (pegate_exception){ record_u32(entry, 0), second, record_u32(entry, 8), false };
    if (iter->internal.instruction_size == 0)
        return walk->status;
    uint32_t length = second >> 2 & 0x7ff;
    function->unwind_data = second;
    function->is_packed = (second & 3) != 0;
    if (!function->is_packed) {
        const image_table unwind =
            table_near(walk, &iter->internal.recent, second, walk_offset(walk, at + 4));
        length = record_u32(table_record(walk, &unwind, 0, 4), 0) & 0x3ffff;
    }
    function->end_address = (uint32_t)smaller(wide_index(code_start(iter, function->begin_address),
                                                         length, iter->internal.instruction_size),
                                              UINT32_MAX);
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
