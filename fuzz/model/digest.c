/* The bytes that an Authenticode signature covers. */
#include "model/model.h"

#include <stdlib.h>

typedef struct {
    const model_file *file;
    bool says_ranges;
    outcomes faults;
    uint64_t blame;
} hashing;

static void fault(hashing *h, outcome reason, uint64_t blame)
{
    h->blame = h->faults == 0 ? blame : UNFIXED;
    h->faults |= ONLY(reason);
}

static void hash(const hashing *h, uint64_t start, uint64_t end, uint64_t section)
{
    if (start >= end || !h->says_ranges)
        return;
    (void)say_outcome("digest range", IS_OK);
    say("digest.offset", start);
    say("digest.size", end - start);
    say("digest.section", section);
}

static void hash_headers(hashing *h)
{
    const model_file *file = h->file;
    const view checksum = field_place(file, CHECK_SUM);
    const uint64_t entry = directory_of(file, CERTIFICATES).offset;
    const uint64_t rest = entry != 0 ? entry + 8 : checksum.offset + 4;

    if (file->size_of_headers < rest || file->size_of_headers > file->size)
        fault(h, IS_TRUNCATED, field_place(file, SIZE_OF_HEADERS).offset);
    hash(h, 0, checksum.offset, NO_SECTION);
    hash(h, checksum.offset + 4, entry, NO_SECTION);
    hash(h, rest, file->size_of_headers, NO_SECTION);
}

static uint64_t place_in_file(const model_file *file, uint64_t index)
{
    const section_header section = section_at(file, index);

    return section.raw_size != 0 ? section.raw_pointer : UNFIXED;
}

/* Returns how many bytes have been hashed, with the headers. */
static uint64_t hash_sections(hashing *h)
{
    size_t count;
    uint32_t *order = sorted_sections(h->file, place_in_file, &count);
    uint64_t hashed = h->file->size_of_headers;
    section_header last = { .raw_size = hashed };

    for (size_t i = 0; i < count; i++) {
        const section_header section = section_at(h->file, order[i]);

        if (section.raw_pointer < last.raw_pointer)
            fault(h, IS_SECTION_ORDER, UNFIXED);
        else if (section.raw_pointer < last.raw_pointer + last.raw_size)
            fault(h, IS_RAW_OVERLAP, section.at + 20);
        if (!holds(h->file, section.raw_pointer, section.raw_size))
            fault(h, IS_TRUNCATED, section.at + 16);
        hash(h, section.raw_pointer, section.raw_pointer + section.raw_size, order[i]);
        hashed += section.raw_size;
        last = section;
    }
    free(order);
    return hashed;
}

static void hash_file(hashing *h, padding padded)
{
    const model_file *file = h->file;
    const directory_entry table = directory_of(file, CERTIFICATES);

    hash_headers(h);
    const uint64_t hashed = hash_sections(h);

    if (table.size != 0 && !holds(file, table.rva, table.size))
        fault(h, IS_CERTIFICATE_TABLE, table.offset);
    else if (table.size != 0 && hashed + table.size > file->size)
        fault(h, IS_TRUNCATED, table.offset);
    hash(h, hashed, left_of(file->size, table.size), NO_SECTION);
    if (table.size == 0 &&
        (padded == ALWAYS_PADDED || (padded == PADDED_AFTER_TRAILER && hashed < file->size)))
        hash(h, file->size, round_up(file->size, 8), NO_SECTION);
}

bool has_digest(const model_file *file, uint64_t *blame)
{
    hashing h = { .file = file };

    hash_file(&h, NO_PADDING);
    *blame = h.blame;
    return h.faults == 0;
}

/* The ranges before a fault mean nothing, so this first says how the walk ends. */
void model_digest(const model_file *file, padding padded)
{
    hashing h = { .file = file };

    if (file->is_mapped)
        fault(&h, IS_MAPPED, 0);
    if (field_place(file, CHECK_SUM).size == 0)
        fault(&h, IS_FORMAT, 0);
    if (h.faults == 0)
        hash_file(&h, padded);
    say_outcomes("digest", h.faults != 0 ? h.faults : ONLY(IS_END));
    say("digest.error_offset", h.blame);
    if (h.faults != 0)
        return;
    h.says_ranges = true;
    hash_file(&h, padded);
    (void)say_outcome("digest range", IS_END);
    say("digest.error_offset", 0);
}
