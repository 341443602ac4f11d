/* What shim does with a second stage. It hashes the file even with Secure Boot off. */
#include "advise/loaders/conditions.h"
#include "advise/loaders/loaders.h"

#include <pegate/sbat.h>

enum { SECTION_UNINITIALIZED = 0x80 };

/* A section's eight bytes of name, as a number. */
#define NAME_RELOC 0x636f6c65722eULL    /* ".reloc" */
#define NAME_SBAT 0x746162732eULL       /* ".sbat" */
#define NAME_SETUP 0x70757465732eULL    /* ".setup" */
#define NAME_COMPAT 0x7461706d6f632eULL /* ".compat" */
#define NAME_DEBUG 0x67756265642eULL    /* ".debug", which may go on */

/* A FileAlignment above SectionAlignment takes its place, as a mask and in the size to allocate. */
static bool shim_takes_file_alignment(const pegate_image *image)
{
    const uint32_t alignment = image->file_alignment;

    if (alignment % 2 != 0)
        return false;
    return alignment <=
               (image->section_alignment != 0 ? image->section_alignment : SMALLEST_PAGE) ||
           (is_power_of_two(alignment) &&
            wide_add(image->size_of_image, alignment) <= most_memory(image));
}

void pegate_shim_headers(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const pegate_format format = shim_format(image->machine);

    if (format == PEGATE_FORMAT_NONE)
        pegate_report(judge, HEADERS, RULE_SHIM_MACHINE, image->machine, 0);
    else if (format != image->format)
        pegate_report(judge, HEADERS, RULE_SHIM_MAGIC, field_value(image, PEGATE_FIELD_MAGIC), 0);
    if (image_has_dos_header(image))
        pegate_expect_at_least(judge, HEADERS, RULE_SHIM_HEADER_OFFSET,
                               image->internal.header - PE_SIGNATURE_SIZE, DOS_HEADER_SIZE);
    if (!shim_takes_file_alignment(image))
        pegate_report(judge, HEADERS, RULE_SHIM_FILE_ALIGNMENT, image->file_alignment, 0);
    pegate_expect_at_least(judge, HEADERS, RULE_DIRECTORY_COUNT_MIN,
                           field_value(image, PEGATE_FIELD_NUMBER_OF_RVA_AND_SIZES),
                           PEGATE_DIRECTORY_BASE_RELOCATION + 1);
}

static bool has_flag(image_part part, uint32_t flag)
{
    return (part.characteristics & flag) != 0;
}

static uint32_t relocation_rva(const pegate_image *image)
{
    return pegate_directory_or_zero(image, PEGATE_DIRECTORY_BASE_RELOCATION).virtual_address;
}

/* Relocations and debug information, which no program misses. MinGW's has long names, as "/4". */
static bool is_for_tools(const pegate_image *image, pegate_bytes header, image_part part)
{
    if (has_flag(part, PEGATE_SECTION_EXECUTE))
        return false;
    return span_u64(header, 0) == NAME_RELOC || part.rva == relocation_rva(image) ||
           pegate_span_uint(header, 0, sizeof ".debug" - 1) == NAME_DEBUG ||
           span_u8(header, 0) == '/';
}

/* x86 Linux has a section for BIOS and one for 32-bit loaders. Its EFI stub reads neither. */
static bool is_for_other_loaders(const pegate_image *image, pegate_bytes header, image_part part)
{
    return has_x86_linux_header(image) &&
           (span_u64(header, 0) == NAME_SETUP || span_u64(header, 0) == NAME_COMPAT) &&
           !range_holds(part.rva, part.size, image->entry_point);
}

/* Whether the section's memory ends up with its bytes. */
static void shim_section_bytes(rule_judge *judge, rule_place place, pegate_bytes header,
                               image_part part)
{
    const pegate_image *image = judge->image;

    if (has_flag(part, PEGATE_SECTION_DISCARDABLE)) {
        if (!is_for_tools(image, header, part) && !is_for_other_loaders(image, header, part))
            pegate_report(judge, place, RULE_SHIM_DISCARDABLE, part.characteristics,
                          PEGATE_SECTION_DISCARDABLE);
    } else if (!has_flag(part, PEGATE_SECTION_READ)) {
        pegate_report(judge, place, RULE_SHIM_UNREADABLE, part.characteristics,
                      PEGATE_SECTION_READ);
    }
}

void pegate_shim_section(rule_judge *judge, uint32_t index)
{
    const pegate_image *image = judge->image;
    const rule_place place = section_at(image, index);
    const pegate_bytes header = section_header_bytes(image, index);
    const image_part part = part_of_section(image, index);
    const uint32_t virtual_size = span_u32(header, SECTION_VIRTUAL_SIZE_AT);
    const uint32_t raw_size = span_u32(header, SECTION_RAW_SIZE_AT);
    /* Of such a section shim computes no address, and so no end before its start. */
    const bool is_out_of_sight =
        has_flag(part, PEGATE_SECTION_DISCARDABLE) && part.rva >= image->size_of_image;

    if (!is_out_of_sight)
        pegate_expect_at_least(judge, place, RULE_VIRTUAL_SIZE_ZERO, virtual_size, 1);
    if (!has_flag(part, SECTION_UNINITIALIZED))
        pegate_expect_at_least(judge, place, RULE_SHIM_RAW_OFFSET,
                               span_u32(header, SECTION_RAW_POINTER_AT), image->size_of_headers);
    if (part.size != 0)
        shim_section_bytes(judge, place, header, part);
    if (span_u64(header, 0) == NAME_SBAT)
        pegate_expect_at_most(judge, place, RULE_SHIM_SBAT_IGNORED, virtual_size, raw_size);
}

/*
 * shim zeroes a section that is flagged uninitialised. Sections may share their raw data, so this
 * is one walk that looks at no more bytes than the file has.
 */
static void shim_uninitialized(rule_judge *judge, const pegate_image *image)
{
    uint64_t seen = 0;

    /*@ loop assigns i, seen; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count && seen <= image->bytes.size; i++) {
        const image_part part = part_of_section(image, i);

        if (!has_flag(part, SECTION_UNINITIALIZED) || has_flag(part, PEGATE_SECTION_DISCARDABLE))
            continue;
        if (!pegate_span_is_zero(span_clip(image->bytes, part.offset, part.stored))) {
            pegate_report(judge, section_at(image, i), RULE_SHIM_UNINITIALIZED,
                          part.characteristics, SECTION_UNINITIALIZED);
            return;
        }
        seen += part.stored;
    }
}

/* What its hashing demands of the raw data and of the certificate entry, even an empty one. */
static void shim_hashed_ranges(rule_judge *judge, const pegate_image *image)
{
    const pegate_directory table = pegate_directory_or_zero(image, PEGATE_DIRECTORY_CERTIFICATE);
    const uint64_t file_size = image->bytes.size;
    const uint64_t table_end = wide_add(table.virtual_address, table.size);
    uint64_t hashed = image->size_of_headers;

    /*@ loop assigns i, hashed; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count; i++)
        hashed += pegate_section_u32(image, i, SECTION_RAW_SIZE_AT);
    pegate_expect_at_most(judge, HEADERS, RULE_SHIM_RAW_TOTAL, hashed, file_size);

    const bool starts_in_file =
        range_fits(table.virtual_address, table.size != 0 ? 1 : 0, file_size);
    const bool is_last = table.virtual_address >= hashed && table_end == file_size;
    if (!starts_in_file || (table.size != 0 && hashed < file_size && !is_last))
        pegate_report_field(judge, RULE_SHIM_CERTIFICATE_TABLE, table.offset);
}

/* Its test for the section that holds the entry point leaves out the last byte. */
static void shim_entry_point(rule_judge *judge, const pegate_image *image)
{
    const image_part part = pegate_part_at(image, image->entry_point);

    if (has_flag(part, PEGATE_SECTION_EXECUTE) &&
        (!has_flag(part, PEGATE_SECTION_READ) || wide_add(image->entry_point, 1) == part_end(part)))
        pegate_report(judge, HEADERS, RULE_SHIM_ENTRY_POINT, image->entry_point, 0);
}

/* The first section from `index` on that shim takes for .reloc, or the count of sections. */
static uint32_t next_reloc_section(const pegate_image *image, uint32_t index)
{
    /*@ loop assigns index; loop variant LARGEST_U32 - index; */
    for (; index < image->section_count; index++) {
        const image_part part = part_of_section(image, index);

        if (span_u64(section_header_bytes(image, index), 0) == NAME_RELOC &&
            has_flag(part, PEGATE_SECTION_READ) && part.size != 0)
            return index;
    }
    return image->section_count;
}

static bool has_fixups(const pegate_image *image)
{
    pegate_relocation_iter iter;
    pegate_relocation entry;

    pegate_relocation_begin(&iter, image);
    return pegate_relocation_next(&iter, &entry) == PEGATE_OK;
}

/* A fixup in a section that was never copied, and a block of size 0. */
static void shim_walk_fixups(rule_judge *judge, const pegate_image *image)
{
    memory_reader reader = { .strayed = false };
    fixup_iter iter;

    fixup_begin(&iter, image);
    /*@ loop assigns FIXUP_STATE(&iter), reader; loop variant FIXUPS_LEFT(&iter); */
    while (pegate_fixup_next(&iter) == PEGATE_OK) {
        (void)pegate_read_memory(&reader, image, iter.offset, 1);
        const bool starts_in_one = has_flag(reader.part, PEGATE_SECTION_DISCARDABLE);
        (void)pegate_read_memory(&reader, image,
                                 wide_add(iter.offset, pegate_fixup_size(iter.kind) - 1), 1);

        if (starts_in_one || has_flag(reader.part, PEGATE_SECTION_DISCARDABLE)) {
            pegate_report(judge, record_at(iter.entry.offset), RULE_SHIM_FIXUP_DISCARDED,
                          iter.entry.rva, 0);
            return;
        }
    }
    if (iter.entries.internal.terminator != 0)
        pegate_report_field(judge, RULE_SHIM_RELOCATION_BLOCK, iter.entries.internal.terminator);
}

/* shim reads the table from the file, but bounds its offset there by the size in memory. */
static void shim_reloc_section(rule_judge *judge, const pegate_image *image, uint32_t index)
{
    const pegate_directory table =
        pegate_directory_or_zero(image, PEGATE_DIRECTORY_BASE_RELOCATION);
    const image_part part = part_of_section(image, index);
    const rule_place place = section_at(image, index);
    const uint32_t pointer = pegate_section_u32(image, index, SECTION_RAW_POINTER_AT);
    const bool skips_table = table.size == 0 || pointer >= image->size_of_image;

    if (part.rva != table.virtual_address ||
        pegate_section_u32(image, index, SECTION_RAW_SIZE_AT) == 0)
        pegate_report(judge, place, RULE_SHIM_RELOC_SECTION, part.rva, table.virtual_address);
    if (!skips_table || has_fixups(image))
        pegate_expect_at_most(judge, place, RULE_SHIM_RELOC_OFFSET, wide_add(pointer, table.size),
                              image->size_of_image);
    if (skips_table)
        return;
    pegate_expect_blocks_below(judge, RULE_SHIM_RELOCATION_BLOCK, image->size_of_image, false);
    pegate_expect_fixup_kinds(judge, RULE_SHIM_FIXUP_TYPE, PLAIN_FIXUPS);
    shim_walk_fixups(judge, image);
}

/* shim goes by the section's name, and not by the directory. */
static void shim_relocations(rule_judge *judge, const pegate_image *image)
{
    const pegate_directory table =
        pegate_directory_or_zero(image, PEGATE_DIRECTORY_BASE_RELOCATION);
    const uint32_t first = next_reloc_section(image, 0);

    if (first == image->section_count) {
        if (has_fixups(image))
            pegate_report_field(judge, RULE_SHIM_RELOC_MISSING, table.offset);
        return;
    }
    shim_reloc_section(judge, image, first);
    const uint32_t second = next_reloc_section(image, first + 1);
    if (second != image->section_count)
        pegate_report(judge, section_at(image, second), RULE_SHIM_RELOC_SECTION,
                      part_of_section(image, second).rva, table.virtual_address);
}

/* shim reads .sbat only under Secure Boot, so these warn. */
static void shim_sbat(rule_judge *judge, const pegate_image *image)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;

    pegate_sbat_begin(&iter, image);
    /*@ loop invariant walk_fine(&iter.walk);
        loop assigns WALK_STATE(&iter.walk), SBAT_ROW(&row);
        loop variant LARGEST_U32 - iter.walk.internal.position; */
    while (pegate_sbat_next(&iter, &row) == PEGATE_OK)
        continue;
    const rule_place place = record_at(iter.walk.error_offset);

    if (iter.walk.status == PEGATE_ERR_SBAT_ROW)
        pegate_report(judge, place, RULE_SHIM_SBAT_ROW, iter.walk.error_offset, 0);
    else if (iter.walk.status == PEGATE_ERR_SBAT_SECTION)
        pegate_report(judge, place, RULE_SHIM_SBAT_SECTION, iter.walk.error_offset, 0);
}

void pegate_shim_contents(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    shim_uninitialized(judge, image);
    shim_hashed_ranges(judge, image);
    shim_entry_point(judge, image);
    shim_relocations(judge, image);
    shim_sbat(judge, image);
}
