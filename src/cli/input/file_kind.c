#include "cli/input/file_kind.h"
#include "cli/input/foreign_formats.h"

#include <string.h>

enum { DEBUG_TYPE_REPRO = 16 };

static bool starts_with(pegate_bytes bytes, const char *magic)
{
    return bytes.size >= strlen(magic) && memcmp(bytes.data, magic, strlen(magic)) == 0;
}

/* A DOS program has no e_lfanew: its relocations, at e_lfarlc, start before that field ends. */
static bool has_dos_layout(pegate_bytes bytes)
{
    return bytes.size >= 0x1c && bytes.data[0x18] >= 0x1c && bytes.data[0x18] < 0x40 &&
           bytes.data[0x19] == 0;
}

static bool is_dos_program(pegate_bytes bytes, pegate_status status)
{
    const bool cut_early =
        status == PEGATE_ERR_DOS_HEADER_TRUNCATED || status == PEGATE_ERR_FILE_HEADER_TRUNCATED;

    return status == PEGATE_ERR_PE_SIGNATURE ||
           (cut_early && starts_with(bytes, "MZ") && has_dos_layout(bytes));
}

static bool opens_as_other_kind(pegate_image *image, pegate_bytes bytes)
{
    /* A disk image is too large to open, but its start shows that it is not PE/COFF. */
    const pegate_status status =
        pegate_open(image, bytes.data, bytes.size < INT32_MAX ? bytes.size : INT32_MAX);

    return status == PEGATE_ERR_NOT_PE || is_dos_program(bytes, status);
}

bool is_other_kind_of_file(pegate_bytes bytes)
{
    pegate_image image;
    pegate_image inner;
    pegate_member_iter iter;
    pegate_member member;

    if (opens_as_other_kind(&image, bytes))
        return true;
    if (image.format != PEGATE_FORMAT_ARCHIVE)
        return false;
    pegate_member_begin(&iter, &image);
    while (pegate_member_next(&iter, &member) == PEGATE_OK)
        if (!opens_as_other_kind(&inner, member.data))
            return false;
    /* What a damaged archive holds is not known. */
    return iter.walk.status == PEGATE_END;
}

const char *open_failure_text(pegate_bytes bytes, pegate_status status, char room[PEGATE_TEXT_SIZE])
{
    if (bytes.size == 0)
        return "the file is empty";
    if (status == PEGATE_ERR_NOT_PE && describe_foreign_file(bytes, room))
        return room;
    return pegate_name(PEGATE_NAMES_STATUS_TEXT,
                       is_dos_program(bytes, status) ? PEGATE_ERR_PE_SIGNATURE : status);
}

bool is_split_debug_file(const pegate_image *image)
{
    pegate_section_iter iter;
    pegate_section section;
    bool has_code_section = false;
    bool has_debug_data = false;

    pegate_section_begin(&iter, image);
    while (pegate_section_next(&iter, &section) == PEGATE_OK) {
        const bool is_code = (section.header.characteristics & PEGATE_SECTION_EXECUTE) != 0;
        const bool is_stored =
            section.header.size_of_raw_data != 0 && section.header.pointer_to_raw_data != 0;

        if (is_code && is_stored)
            return false;
        has_code_section = has_code_section || (is_code && section.header.virtual_size != 0);
        has_debug_data = has_debug_data || (is_stored && (starts_with(section.name, ".debug_") ||
                                                          starts_with(section.name, ".zdebug_")));
    }
    return has_code_section && has_debug_data;
}

bool stamps_are_hashes(const pegate_image *image)
{
    pegate_debug_iter iter;
    pegate_debug entry;

    pegate_debug_begin(&iter, image);
    while (pegate_debug_next(&iter, &entry) == PEGATE_OK)
        if (entry.type == DEBUG_TYPE_REPRO)
            return true;
    return false;
}

bool has_section_table(pegate_format format)
{
    return format != PEGATE_FORMAT_IMPORT && format != PEGATE_FORMAT_ANONYMOUS &&
           format != PEGATE_FORMAT_ARCHIVE;
}
