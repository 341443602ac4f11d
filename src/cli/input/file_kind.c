/* Recognises other kinds of file by their first bytes. */
#include "cli/input/file_kind.h"

#include <string.h>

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

const char *open_failure_text(pegate_bytes bytes, pegate_status status)
{
    if (bytes.size == 0)
        return "the file is empty";
    if (starts_with(bytes, "\177ELF"))
        return "an ELF file, not PE/COFF";
    if (starts_with(bytes, "BC\xc0\xde"))
        return "LLVM bitcode for link-time code generation: its contents are not readable";
    return pegate_name(PEGATE_NAMES_STATUS_TEXT,
                       is_dos_program(bytes, status) ? PEGATE_ERR_PE_SIGNATURE : status);
}

bool has_section_table(pegate_format format)
{
    return format != PEGATE_FORMAT_IMPORT && format != PEGATE_FORMAT_ANONYMOUS &&
           format != PEGATE_FORMAT_ARCHIVE;
}
