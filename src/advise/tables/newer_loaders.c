/*
 * What fails only on newer loaders, or on those that set page permissions. docs/loaders.md names
 * the versions. Each rule is reported for its first section only, as one change of the link mends
 * all.
 */
#include "advise/loaders/conditions.h"
#include "advise/tables/subjects.h"

#include <pegate/debug.h>

enum { SECTION_HAS_CODE = 0x20, DEBUG_TYPE_MORE_FLAGS = 20, MORE_FLAGS_SIZE = 4 };
enum { DEBUG_RECORD_SIZE = 28, DEBUG_RECORD_TYPE_AT = 12, DEBUG_RECORD_POINTER_AT = 24 };

/* Reports the first section that takes memory and has, of the flags in `mask`, exactly `flags`. */
static void advise_against_flags(rule_judge *judge, rule_id rule, uint32_t mask, uint32_t flags)
{
    for (uint32_t i = 0; i < judge->image->section_count; i++) {
        const image_part part = part_of_section(judge->image, i);

        if (part.size != 0 && (part.characteristics & mask) == flags) {
            pegate_report(judge, section_at(judge->image, i), rule, part.characteristics,
                          SECTION_HAS_CODE);
            return;
        }
    }
}

/* EDK2 protects only an image whose sections can have pages of their own. */
static void advise_code_flags(rule_judge *judge, const pegate_image *image)
{
    const uint32_t writable_code = SECTION_HAS_CODE | PEGATE_SECTION_WRITE;

    if (image->section_alignment < SMALLEST_PAGE)
        return;
    advise_against_flags(judge, RULE_EDK2_CODE_WRITABLE, writable_code, writable_code);
    advise_against_flags(judge, RULE_EDK2_CODE_FLAG, SECTION_HAS_CODE | PEGATE_SECTION_EXECUTE,
                         PEGATE_SECTION_EXECUTE);
}

/* Old versions of EDK2's GenFw count a CodeView record's data into the directory before it. */
static bool ends_directory(pegate_bytes record, uint64_t next_offset)
{
    return span_u32(record, DEBUG_RECORD_TYPE_AT) == PEGATE_DEBUG_CODEVIEW &&
           span_u32(record, DEBUG_RECORD_POINTER_AT) == next_offset;
}

/*
 * Newer EDK2 reads on after a CodeView record, where the rule edk2-debug-directory stops. For a
 * record of type 20 it reads four bytes at the file pointer, whatever the record's size says.
 */
static void advise_debug_records(rule_judge *judge, const pegate_image *image)
{
    const pegate_directory table = pegate_directory_or_zero(image, PEGATE_DIRECTORY_DEBUG);
    const image_part part = pegate_part_at(image, table.virtual_address);
    const uint64_t start = wide_add(part.offset, table.virtual_address - part.rva);
    bool has_codeview = false;

    /* It looks for the directory only in sections, and the headers have the offset 0. */
    for (uint64_t at = 0; part.offset != 0 && at < table.size; at += DEBUG_RECORD_SIZE) {
        const pegate_bytes record = span_slice(image->bytes, start + at, DEBUG_RECORD_SIZE);
        const uint32_t type = span_u32(record, DEBUG_RECORD_TYPE_AT);
        const uint32_t pointer = span_u32(record, DEBUG_RECORD_POINTER_AT);

        if (record.size == 0 && has_codeview)
            pegate_report(judge, record_at(table.offset), RULE_EDK2_DEBUG_SIZE, table.size, at);
        if (record.size == 0 || ends_directory(record, start + at + DEBUG_RECORD_SIZE))
            return;
        if (type == DEBUG_TYPE_MORE_FLAGS && !span_has(image->bytes, pointer, MORE_FLAGS_SIZE)) {
            pegate_report(judge, record_at((uint32_t)(start + at + DEBUG_RECORD_POINTER_AT)),
                          RULE_EDK2_DEBUG_FLAGS, pointer, 0);
            return;
        }
        has_codeview |= type == PEGATE_DEBUG_CODEVIEW;
    }
}

/* Reports the first section off a page boundary that shim loads and that has any of `flags`. */
static bool advise_section_pages(rule_judge *judge, const pegate_image *image, uint32_t flags)
{
    for (uint32_t i = 0; i < image->section_count; i++) {
        const image_part part = part_of_section(image, i);

        if (part.size != 0 && (part.characteristics & PEGATE_SECTION_READ) != 0 &&
            (part.characteristics & flags) != 0 && part.rva % SMALLEST_PAGE != 0) {
            pegate_report(judge, section_at(image, i), RULE_SHIM_SECTION_PAGE, part.rva,
                          SMALLEST_PAGE);
            return true;
        }
    }
    return false;
}

/* Code and writable data can fault, so they come before a section that only earns a message. */
static void advise_shim_pages(rule_judge *judge, const pegate_image *image)
{
    if (!advise_section_pages(judge, image, PEGATE_SECTION_EXECUTE | PEGATE_SECTION_WRITE))
        (void)advise_section_pages(judge, image, PEGATE_SECTION_READ);
}

void pegate_advise_newer_loaders(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    if (!image_is_efi(image))
        return;
    advise_code_flags(judge, image);
    advise_debug_records(judge, image);
    /* shim starts no driver, and is not built for every machine. */
    if (image->subsystem == PEGATE_SUBSYSTEM_EFI_APPLICATION &&
        shim_format(image->machine) != PEGATE_FORMAT_NONE)
        advise_shim_pages(judge, image);
    if (image->image_base % SMALLEST_PAGE != 0)
        pegate_report(judge, HEADERS, RULE_NX_IMAGE_BASE, image->image_base, SMALLEST_PAGE);
}
