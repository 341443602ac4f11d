/* The rules on what is signed, and on the certificate table. */
#include "model/rules.h"

/* The start of the raw data that ends at `offset`. If none does, `offset` itself. */
static uint64_t start_of_data_before(const model_file *file, uint64_t offset)
{
    for (uint64_t i = 0; i < file->section_count; i++) {
        const section_header other = section_at(file, i);

        if (other.raw_size != 0 && other.raw_pointer + other.raw_size == offset)
            return other.raw_pointer;
    }
    return offset;
}

/* Where the hashed bytes start that run, without a gap, up to `offset`. */
static uint64_t start_of_hashed_run(const model_file *file, uint64_t offset)
{
    while (start_of_data_before(file, offset) != offset)
        offset = start_of_data_before(file, offset);
    return offset == file->size_of_headers ? directory_of(file, CERTIFICATES).offset + 8 : offset;
}

static void judge_digest(breaches *list)
{
    const model_file *file = list->file;
    uint64_t blame;

    if (!has_digest(file, &blame)) {
        expect(list, DIGEST_UNDEFINED, false, at_offset(blame), UNFIXED, UNFIXED);
        return;
    }
    uint64_t first = NO_SECTION; /* in the file's order: only that one is reported */

    for (uint64_t i = 0; i < file->section_count; i++) {
        const section_header section = section_at(file, i);

        if (section.raw_size != 0 &&
            section_piece(file, i).offset < start_of_hashed_run(file, section.raw_pointer) &&
            (first == NO_SECTION || section.raw_pointer < section_at(file, first).raw_pointer))
            first = i;
    }
    if (first != NO_SECTION)
        expect_at_least(list, UNSIGNED_LOADED_BYTES, in_section(file, first, RAW_POINTER_AT),
                        section_piece(file, first).offset,
                        start_of_hashed_run(file, section_at(file, first).raw_pointer));
}

static void judge_entries(breaches *list, view table)
{
    for (view rest = table; rest.size != 0;) {
        const uint64_t length = number_at(list->file, rest.offset, 4);

        if (length < 8 || length > rest.size) {
            expect(list, CERTIFICATE_ENTRY, false, at_offset(rest.offset), length, UNFIXED);
            return;
        }
        rest = after(rest, round_up(length, 8));
    }
}

void judge_signing(breaches *list)
{
    const model_file *file = list->file;
    const directory_entry table = directory_of(file, CERTIFICATES);
    const culprit at = at_offset(table.offset);
    const uint64_t end = table.rva + table.size;

    if (table.size == 0)
        return;
    judge_digest(list);
    expect_at_most(list, CERTIFICATE_TABLE_RANGE, at, end, file->size);
    if (end > file->size)
        return;
    expect_at_least(list, CERTIFICATE_TABLE_OVERLAP, at, table.rva,
                    greatest(sections_end(file), file->size_of_headers));
    expect_equal(list, CERTIFICATE_TABLE_NOT_LAST, at, end, file->size);
    judge_entries(list, (view){ table.rva, table.size });
}
