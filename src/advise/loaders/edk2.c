/* What EDK2's LoadImage does: BasePeCoffLib, and the DXE core around it. */
#include "advise/loaders/conditions.h"
#include "advise/loaders/loaders.h"
#include "read/directories/records.h"
#include "read/rva.h"

#include <pegate/debug.h>

#define EDK2_FIXUPS                                                                                \
    (PLAIN_FIXUPS | RISCV_FIXUPS | FIXUP_BIT(FIXUP_THUMB_MOV32) |                                  \
     FIXUP_BIT(FIXUP_LOONGARCH64_MARK_LA))

/* The interpreter for byte code is optional, and only firmware for PCs is known to have it. */
static bool edk2_runs(const pegate_image *image, uint32_t host)
{
    const uint32_t machine = image->machine;

    if (machine == PEGATE_MACHINE_EBC) /* in an application or a boot service driver */
        return (host == 0 || machine_is_x86(host)) &&
               image->subsystem < PEGATE_SUBSYSTEM_EFI_RUNTIME_DRIVER;
    return machine_is_x86(machine) || machine == PEGATE_MACHINE_THUMB ||
           machine == PEGATE_MACHINE_ARM64 || machine == PEGATE_MACHINE_RISCV64 ||
           machine == PEGATE_MACHINE_LOONGARCH64;
}

/* A TE image states no size. EDK2 takes the end of the section that is listed last. */
static uint32_t edk2_image_end(const pegate_image *image)
{
    const uint32_t last = excess32(image->section_count, 1);

    if (image->format != PEGATE_FORMAT_TE)
        return image->size_of_image;
    return (uint32_t)wide_add(pegate_section_u32(image, last, SECTION_RVA_AT),
                              pegate_section_u32(image, last, SECTION_VIRTUAL_SIZE_AT));
}

static bool is_fixed(const pegate_image *image)
{
    return (image->characteristics & PEGATE_FILE_RELOCS_STRIPPED) != 0;
}

/* Whether a TE image is laid out to run from flash, where nothing has to find memory for it. */
static bool runs_from_flash(const pegate_image *image)
{
    /*@ loop assigns i; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; image->format == PEGATE_FORMAT_TE && i < image->section_count; i++)
        if (pegate_section_u32(image, i, SECTION_RVA_AT) !=
            pegate_section_u32(image, i, SECTION_RAW_POINTER_AT))
            return false;
    return image->format == PEGATE_FORMAT_TE;
}

/* Only a PC has its memory at known addresses. OVMF keeps those from 8 to 32 MiB for itself. */
static bool base_is_free(const pegate_image *image)
{
    const uint64_t mebibyte = 0x100000;
    const uint64_t base = wrapping_add(image->image_base, image->internal.origin);
    const uint64_t size = wide_add(image->size_of_image, image->section_alignment);

    if (!machine_is_x86(image->machine) ||
        misalignment(base, larger(image->section_alignment, SMALLEST_PAGE)) != 0)
        return false;
    return (base >= mebibyte && range_fits(base, size, 8 * mebibyte)) ||
           (base >= 32 * mebibyte && range_fits(base, size, SPARE_MEMORY));
}

static void edk2_fixed_image(rule_judge *judge, const pegate_image *image)
{
    /* For a PE image that is the rule runtime-driver-fixed. */
    const bool is_te_runtime_driver = image->format == PEGATE_FORMAT_TE &&
                                      image->subsystem == PEGATE_SUBSYSTEM_EFI_RUNTIME_DRIVER;

    if (is_te_runtime_driver || !(base_is_free(image) || runs_from_flash(image)))
        pegate_report(judge, HEADERS, RULE_EDK2_FIXED_ADDRESS, image->image_base, 0);
}

void pegate_edk2_headers(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t directories = image->internal.directory_count;

    if (!edk2_runs(image, judge->machine))
        pegate_report(judge, HEADERS, RULE_EDK2_MACHINE, image->machine, 0);
    if (!image_is_efi(image))
        pegate_report(judge, HEADERS, RULE_SUBSYSTEM_NOT_EFI, image->subsystem, 0);
    /* Its test for an absent relocation entry is off by one. A fixed image never gets there. */
    if (is_fixed(image))
        edk2_fixed_image(judge, image);
    else if (directories == PEGATE_DIRECTORY_BASE_RELOCATION &&
             pegate_relocation_slot(image).size != 0)
        pegate_report(judge, HEADERS, RULE_EDK2_FIVE_DIRECTORIES, directories, 0);
}

void pegate_edk2_section(rule_judge *judge, uint32_t index)
{
    const image_part part = part_of_section(judge->image, index);

    if (part.size != 0)
        pegate_expect_at_most(judge, section_at(judge->image, index), RULE_EDK2_TE_LAST_SECTION,
                              part_end(part), edk2_image_end(judge->image));
}

/* The size that EDK2 demands of a CodeView record, by its first four bytes. */
static uint32_t least_codeview_size(uint32_t signature)
{
    switch (signature) {
    case CODEVIEW_NB10:
        return 16;
    case CODEVIEW_MTOC:
        return 20;
    case CODEVIEW_RSDS:
        return 24;
    default:
        return 0;
    }
}

/*
 * EDK2 finds the entry at `offset` in the file, and then reads it again at `rva` in memory.
 * `directory` is the file offset of the directory entry that led there.
 */
static void edk2_codeview(rule_judge *judge, const pegate_image *image, uint32_t directory,
                          uint64_t offset, uint64_t rva)
{
    const rule_place place = record_at((uint32_t)offset + DEBUG_RVA_AT);
    const uint32_t size = pegate_file_u32(image, offset + DEBUG_SIZE_AT);
    const uint32_t data = pegate_file_u32(image, offset + DEBUG_RVA_AT);
    const uint32_t pointer = pegate_file_u32(image, offset + DEBUG_POINTER_AT);
    memory_reader reader = { .strayed = false };

    if (pegate_read_memory(&reader, image, rva + DEBUG_SIZE_AT, 4) != size ||
        pegate_read_memory(&reader, image, rva + DEBUG_RVA_AT, 4) != data ||
        pegate_read_memory(&reader, image, rva + DEBUG_POINTER_AT, 4) != pointer ||
        reader.strayed) {
        pegate_report_field(judge, RULE_EDK2_DEBUG_DIRECTORY, directory);
        return;
    }
    if (data == 0) {
        if (pointer != 0)
            pegate_report(judge, place, RULE_EDK2_CODEVIEW_UNLOADED, data, 0);
        return;
    }
    const uint32_t signature = pegate_read_memory(&reader, image, data, 4);
    if (data >= edk2_image_end(image) ||
        size < least_codeview_size(reader.strayed ? CODEVIEW_RSDS : signature))
        pegate_report(judge, place, RULE_EDK2_CODEVIEW, data, 0);
}

/* The file offset of `rva` by VirtualSize alone, however little raw data there is. 0 if none. */
static uint32_t edk2_file_offset(const pegate_image *image, uint32_t rva)
{
    /*@ loop assigns i; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count; i++) {
        const uint32_t start = pegate_section_u32(image, i, SECTION_RVA_AT);
        const uint32_t pointer = pegate_section_u32(image, i, SECTION_RAW_POINTER_AT);

        if (range_holds(start, pegate_section_u32(image, i, SECTION_VIRTUAL_SIZE_AT), rva))
            return (uint32_t)wrapping_subtract(wide_add(pointer, rva - start),
                                               image->internal.origin);
    }
    return 0;
}

/* It reads entries from the file until one is for CodeView. */
static void edk2_debug_directory(rule_judge *judge, const pegate_image *image)
{
    const pegate_directory table = pegate_directory_or_zero(image, PEGATE_DIRECTORY_DEBUG);
    const uint32_t offset = edk2_file_offset(image, table.virtual_address);

    if (image->format == PEGATE_FORMAT_TE && table.size != 0 && table.virtual_address == 0)
        pegate_report_field(judge, RULE_EDK2_DEBUG_DIRECTORY, table.offset);
    /*@ loop assigns at; loop variant table.size - at + DEBUG_ENTRY_SIZE; */
    for (uint64_t at = 0; offset != 0 && at < table.size; at += DEBUG_ENTRY_SIZE) {
        if (!span_has(image->bytes, offset + at, DEBUG_ENTRY_SIZE)) {
            pegate_report_field(judge, RULE_EDK2_DEBUG_DIRECTORY, table.offset);
            return;
        }
        if (pegate_file_u32(image, offset + at + DEBUG_TYPE_AT) == PEGATE_DEBUG_CODEVIEW) {
            edk2_codeview(judge, image, table.offset, offset + at, table.virtual_address + at);
            return;
        }
    }
}

/*
 * Firmware that protects the images that it loads, as that for Arm does, then searches the
 * directory in memory for a PDB's name. That search has no bounds, and ends at a record that it
 * knows.
 */
static bool pdb_search_stays_inside(const pegate_image *image, pegate_directory table)
{
    const rva_window window = pegate_window(image, table.virtual_address);
    /* Divided in 32 bits, since a 32-bit machine needs its compiler's runtime for more. */
    const uint32_t entries = table.size / DEBUG_ENTRY_SIZE + (table.size % DEBUG_ENTRY_SIZE != 0);
    const pegate_bytes stored = span_clip(window.bytes, 0, (uint64_t)entries * DEBUG_ENTRY_SIZE);
    memory_reader reader = { .strayed = false };

    /*@ loop assigns i, reader; loop variant stored.size + 1 - i; */
    for (size_t i = 0; i <= stored.size / DEBUG_ENTRY_SIZE; i++) {
        const pegate_bytes entry =
            span_clip(stored, (uint64_t)i * DEBUG_ENTRY_SIZE, DEBUG_ENTRY_SIZE);
        const uint32_t data = (uint32_t)pegate_span_uint(entry, DEBUG_RVA_AT, 4);

        if (pegate_span_uint(entry, DEBUG_TYPE_AT, 4) != PEGATE_DEBUG_CODEVIEW ||
            pegate_span_uint(entry, DEBUG_SIZE_AT, 4) == 0)
            continue;
        if (!range_fits(data, 4, edk2_image_end(image)))
            return false;
        if (least_codeview_size(pegate_read_memory(&reader, image, data, 4)) != 0)
            return true;
    }
    return table.size <= window.extent;
}

/* EDK2's search for a resource type named HII. Positions count from the directory's start. */
typedef struct {
    pegate_directory table;
    memory_reader reader;
    uint64_t entry; /* the current one */
    uint32_t named; /* entries of the node that was entered last */
    bool refused;
} hii_search;

static uint32_t hii_read(hii_search *search, const pegate_image *image, uint64_t at, uint32_t size)
{
    return pegate_read_memory(&search->reader, image, search->table.virtual_address + at, size);
}

/* A word of an entry as a position, which must be inside the directory. */
static uint32_t hii_position(hii_search *search, uint32_t word)
{
    const uint32_t at = word & ~RESOURCE_INDIRECT;

    search->refused = search->refused || at >= search->table.size;
    return at;
}

static void hii_enter(hii_search *search, const pegate_image *image, uint32_t node)
{
    const uint32_t named = hii_read(search, image, wide_add(node, NODE_NAMED_COUNT_AT), 2);
    const uint32_t numbered = hii_read(search, image, wide_add(node, NODE_NUMBERED_COUNT_AT), 2);

    search->named = named;
    search->entry = wide_add(node, NODE_HEADER_SIZE);
    search->refused =
        search->refused ||
        !range_fits(search->entry, wide_add(named, numbered) * NODE_ENTRY_SIZE, search->table.size);
}

static bool hii_is_named(hii_search *search, const pegate_image *image)
{
    static const uint8_t name[] = { 3, 'H', 'I', 'I' }; /* in 16-bit units, after its length */
    const uint32_t id = hii_read(search, image, search->entry, 4);

    if ((id & RESOURCE_INDIRECT) == 0)
        return false;
    const uint32_t at = hii_position(search, id);
    /*@ loop assigns i, *search; loop variant sizeof(name) - i; */
    for (uint32_t i = 0; i < sizeof name; i++)
        if (hii_read(search, image, wide_index(at, i, 2), 2) != name[i])
            return false;
    return true;
}

/* Takes the first entry of up to two more levels. Returns whether that leads to data. */
static bool hii_descend(hii_search *search, const pegate_image *image)
{
    uint32_t target = hii_read(search, image, search->entry + 4, 4);

    /*@ loop assigns level, target, *search; loop variant 2 - level; */
    for (uint32_t level = 0; level < 2 && (target & RESOURCE_INDIRECT) != 0; level++) {
        hii_enter(search, image, hii_position(search, target));
        target = hii_read(search, image, search->entry + 4, 4);
    }
    if ((target & RESOURCE_INDIRECT) != 0)
        return false;
    (void)hii_position(search, target);
    return true;
}

/* After a tree that is too deep, EDK2 counts on in the node that it reached. So does this. */
static void edk2_resource_directory(rule_judge *judge, const pegate_image *image)
{
    hii_search search = { .table = pegate_directory_or_zero(image, PEGATE_DIRECTORY_RESOURCE) };

    if (search.table.size == 0 || search.table.virtual_address >= image->size_of_image)
        return;
    hii_enter(&search, image, 0);
    /*@ loop assigns i, search; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < search.named && !search.refused; i++) {
        if (hii_is_named(&search, image) && hii_descend(&search, image))
            break;
        search.entry += NODE_ENTRY_SIZE;
    }
    if (search.refused || search.reader.strayed)
        pegate_report_field(judge, RULE_EDK2_RESOURCE_DIRECTORY, search.table.offset);
}

void pegate_edk2_contents(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const pegate_directory debug = pegate_directory_or_zero(image, PEGATE_DIRECTORY_DEBUG);

    edk2_debug_directory(judge, image);
    if (!machine_is_x86(image->machine) && !pdb_search_stays_inside(image, debug))
        pegate_report_field(judge, RULE_EDK2_PDB_SEARCH, debug.offset);
    edk2_resource_directory(judge, image);
    if (is_fixed(image))
        return;
    pegate_expect_blocks_below(judge, RULE_EDK2_RELOCATION_PAGE, edk2_image_end(image), true);
    pegate_expect_fixup_kinds(judge, RULE_EDK2_FIXUP_TYPE, EDK2_FIXUPS);
}
