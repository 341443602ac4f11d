/* The table of functions, in each machine's format. */
#include "core/image/machine.h"
#include "read/directories/load_config.h"
#include "read/directories/table.h"

#include <pegate/exceptions.h>

typedef enum {
    ENTRIES_NONE,
    ENTRIES_X64,   /* RVAs of the start, the end and the unwind data */
    ENTRIES_THUMB, /* the start's RVA, and unwind data that has the length in halfwords */
    ENTRIES_ARM64, /* the same, in words */
    ENTRIES_MIPS,  /* addresses of the start, the end, the handler, its data and the prolog's end */
    ENTRIES_CE     /* the start's address, and a word that has the length */
} entry_format;

static const uint8_t entry_sizes[] = { [ENTRIES_X64] = 12,
                                       [ENTRIES_THUMB] = 8,
                                       [ENTRIES_ARM64] = 8,
                                       [ENTRIES_MIPS] = 20,
                                       [ENTRIES_CE] = 8 };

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

/* That of Windows CE counts instructions in bits 8-29. With bit 30 they have 32 bits, not 16. */
enum { CE_LENGTH_SHIFT = 8, CE_LENGTH_MASK = 0x3fffff, CE_WIDE_INSTRUCTIONS = 0x40000000 };

/* ExtraRFETable in the metadata of a hybrid image: an RVA, and then a size. */
enum { HYBRID_TABLE_AT = 64 };

static entry_format format_of_entries(const pegate_image *image)
{
    const uint32_t machine = pegate_machine_native(image->machine);
    const machine_family family = pegate_machine_family(machine);

    if (machine == PEGATE_MACHINE_AMD64 || machine == PEGATE_MACHINE_IA64)
        return ENTRIES_X64;
    if (machine == PEGATE_MACHINE_ARM64 || machine == PEGATE_MACHINE_ARM64X)
        return ENTRIES_ARM64;
    if (machine == PEGATE_MACHINE_ARMNT)
        return ENTRIES_THUMB;
    if (family == FAMILY_MIPS || machine == PEGATE_MACHINE_ALPHA)
        return ENTRIES_MIPS;
    if (family == FAMILY_POWERPC)
        return image->subsystem == SUBSYSTEM_WINDOWS_CE ? ENTRIES_CE : ENTRIES_MIPS;
    /* Firmware has taken over Windows CE's numbers for Arm, but not its tables. */
    if (family == FAMILY_SUPERH || (family == FAMILY_ARM && !image_is_efi(image)))
        return ENTRIES_CE;
    return ENTRIES_NONE;
}

static void begin_functions(pegate_exception_iter *iter, const pegate_image *image,
                            entry_format format)
{
    *iter = (pegate_exception_iter){ .internal = { .format = (uint16_t)format,
                                                   .entry_size = entry_sizes[format] } };
    pegate_walk_start(&iter->walk, image);
}

void pegate_exception_begin(pegate_exception_iter *iter, const pegate_image *image)
{
    begin_functions(iter, image, format_of_entries(image));
    if (iter->internal.format != ENTRIES_NONE)
        iter->internal.count =
            pegate_table_begin(&iter->walk, image, PEGATE_DIRECTORY_EXCEPTION).size /
            iter->internal.entry_size;
}

void pegate_hybrid_exception_begin(pegate_exception_iter *iter, const pegate_image *image)
{
    pegate_walk *walk = &iter->walk;

    begin_functions(iter, image,
                    image->machine == PEGATE_MACHINE_AMD64 ? ENTRIES_ARM64 : ENTRIES_X64);
    if (image->format != PEGATE_FORMAT_PE32_PLUS ||
        (image->machine != PEGATE_MACHINE_AMD64 && image->machine != PEGATE_MACHINE_ARM64))
        return;
    const pegate_field pointer = pegate_config_field(walk, PEGATE_CONFIG_CHPE_METADATA_POINTER);

    if (pointer.value == 0)
        return;
    const image_table metadata =
        pegate_table_at(walk, rva_of_address(image, pointer.value), pointer.offset);
    const pegate_bytes place = table_record(walk, &metadata, HYBRID_TABLE_AT, 8);

    iter->internal.count = record_u32(place, 4) / iter->internal.entry_size;
    if (iter->internal.count != 0)
        walk->internal.table =
            pegate_table_at(walk, record_u32(place, 0), table_offset(&metadata, HYBRID_TABLE_AT));
}

static uint32_t code_start(const pegate_exception_iter *iter, uint32_t begin_address)
{
    const bool has_mode_bit =
        iter->internal.format == ENTRIES_THUMB || iter->internal.format == ENTRIES_CE;

    return has_mode_bit ? begin_address & ~1U : begin_address;
}

static uint32_t code_end(const pegate_exception_iter *iter, uint32_t begin_address, uint32_t length,
                         uint32_t unit)
{
    return (uint32_t)smaller(wide_index(code_start(iter, begin_address), length, unit),
                             LARGEST_U32);
}

static pegate_exception decode_arm(pegate_exception_iter *iter, pegate_bytes entry,
                                   uint64_t entry_at)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t start = record_u32(entry, 0);
    const uint32_t data = record_u32(entry, 4);
    const bool is_packed = (data & UNWIND_FLAG_MASK) != 0;
    uint32_t length = (data >> PACKED_LENGTH_SHIFT) & PACKED_LENGTH_MASK;

    if (!is_packed) {
        const image_table xdata =
            pegate_table_near(walk, &iter->internal.recent, data, walk_offset(walk, entry_at + 4));
        length = record_u32(table_record(walk, &xdata, 0, 4), 0) & XDATA_LENGTH_MASK;
    }
    return (pegate_exception){ .begin_address = start,
                               .end_address =
                                   code_end(iter, start, length,
                                            iter->internal.format == ENTRIES_THUMB ? 2 : 4),
                               .unwind_data = data,
                               .is_packed = is_packed };
}

/* The address `at` bytes into an entry, as an RVA. 0 stays 0. */
static uint32_t stored_address(const pegate_exception_iter *iter, pegate_bytes entry, uint32_t at)
{
    const uint32_t address = record_u32(entry, at);

    return address == 0
               ? 0
               : (uint32_t)wrapping_subtract(address, iter->walk.internal.image->image_base);
}

static pegate_exception decode_ce(const pegate_exception_iter *iter, pegate_bytes entry)
{
    const uint32_t start = stored_address(iter, entry, 0);
    const uint32_t data = record_u32(entry, 4);
    const uint32_t length = (data >> CE_LENGTH_SHIFT) & CE_LENGTH_MASK;

    return (pegate_exception){ .begin_address = start,
                               .end_address = code_end(iter, start, length,
                                                       (data & CE_WIDE_INSTRUCTIONS) != 0 ? 4 : 2),
                               .unwind_data = data,
                               .is_packed = true };
}

static pegate_status read_function(pegate_exception_iter *iter, uint32_t index,
                                   pegate_exception *function)
{
    pegate_walk *walk = &iter->walk;
    const uint64_t at = wide_index(0, index, iter->internal.entry_size);
    const pegate_bytes entry =
        table_record(walk, &walk->internal.table, at, iter->internal.entry_size);

    if (iter->internal.format == ENTRIES_X64)
        *function = (pegate_exception){ .begin_address = record_u32(entry, 0),
                                        .end_address = record_u32(entry, 4),
                                        .unwind_data = record_u32(entry, 8) };
    else if (iter->internal.format == ENTRIES_MIPS)
        *function = (pegate_exception){ .begin_address = stored_address(iter, entry, 0),
                                        .end_address = stored_address(iter, entry, 4),
                                        .unwind_data = stored_address(iter, entry, 8) };
    else if (iter->internal.format == ENTRIES_CE)
        *function = decode_ce(iter, entry);
    else
        *function = decode_arm(iter, entry, at);
    return walk->status;
}

pegate_status pegate_exception_next(pegate_exception_iter *iter, pegate_exception *function)
{
    if (iter->walk.internal.position >= iter->internal.count)
        return walk_end(&iter->walk);
    return read_function(iter, iter->walk.internal.position++, function);
}

static pegate_status bisect_functions(pegate_exception_iter *iter, uint32_t rva,
                                      pegate_exception *function)
{
    /*@ loop invariant walk_fine(&iter->walk) && pegate_exception_iter_ok(iter);
        loop assigns low, high, COST(&iter->walk), iter->internal.recent, *function;
        loop variant high - low; */
    for (uint32_t low = 0, high = iter->internal.count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;

        if (read_function(iter, middle, function) != PEGATE_OK)
            break;
        if (rva < code_start(iter, function->begin_address))
            high = middle;
        else if (rva >= function->end_address)
            low = middle + 1;
        else
            return PEGATE_OK;
    }
    walk_end(&iter->walk);
    return walk_result(&iter->walk);
}

pegate_status pegate_exception_find(const pegate_image *image, uint32_t rva,
                                    pegate_exception *function)
{
    pegate_exception_iter iter;

    pegate_exception_begin(&iter, image);
    const pegate_status status = bisect_functions(&iter, rva, function);
    if (status != PEGATE_ABSENT)
        return status;
    pegate_hybrid_exception_begin(&iter, image);
    return bisect_functions(&iter, rva, function);
}
