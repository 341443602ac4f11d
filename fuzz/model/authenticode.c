/* The certificate table, and the bytes that a signature covers. */
#include "model/walk.h"

#include <stdlib.h>

static view certificate_table(walk *w)
{
    const directory_entry entry = directory_of(w->file, CERTIFICATES);

    if (w->file->is_mapped)
        stop(w, IS_MAPPED, 0);
    if (entry.size != 0 && !holds(w->file, entry.rva, entry.size))
        stop(w, IS_CERTIFICATE_TABLE, entry.offset);
    return (view){ entry.rva, entry.size };
}

void model_certificates(const model_file *file)
{
    walk w = start_walk(file, "certificate");

    for (view rest = certificate_table(&w); rest.size != 0;) {
        const uint64_t length = number_at(file, rest.offset, 4);

        if (rest.size < 8)
            stop(&w, IS_TRUNCATED, rest.offset);
        if (length < 8 || length > rest.size)
            stop(&w, IS_CERTIFICATE, rest.offset);
        if (!say_item(&w))
            break;
        say("certificate.offset", rest.offset);
        say("certificate.length", length);
        say("certificate.revision", number_at(file, rest.offset + 4, 2));
        say("certificate.type", number_at(file, rest.offset + 6, 2));
        say_view("certificate.data", (view){ rest.offset + 8, length - 8 });
        rest = after(rest, round_up(length, 8));
    }
    say_end(&w);
}

static void say_range(const walk *w, uint64_t start, uint64_t end, uint64_t section)
{
    if (start >= end || !say_item(w))
        return;
    say("digest.offset", start);
    say("digest.size", end - start);
    say("digest.section", section);
}

static void say_headers(walk *w)
{
    const model_file *file = w->file;
    const view checksum = field_place(file, CHECK_SUM);
    const uint64_t entry = directory_of(file, CERTIFICATES).offset;
    const uint64_t rest = entry != 0 ? entry + 8 : checksum.offset + 4;

    if (file->size_of_headers < rest || file->size_of_headers > file->size)
        stop(w, IS_TRUNCATED, field_place(file, SIZE_OF_HEADERS).offset);
    say_range(w, 0, checksum.offset, NO_SECTION);
    say_range(w, checksum.offset + 4, entry, NO_SECTION);
    say_range(w, rest, file->size_of_headers, NO_SECTION);
}

static int by_value(const void *a, const void *b)
{
    const uint64_t first = *(const uint64_t *)a;
    const uint64_t second = *(const uint64_t *)b;

    return (first > second) - (first < second);
}

/* Returns how many bytes have been hashed, with the headers. */
static uint64_t say_sections(walk *w)
{
    const model_file *file = w->file;
    uint64_t *order = NULL; /* PointerToRawData in the high half, and the index in the low one */
    size_t count = 0;
    uint64_t hashed = file->size_of_headers;
    section_header last = { .raw_size = hashed };

    for (uint64_t i = 0; i < file->section_count && going(w); i++) {
        if (section_at(file, i).raw_size == 0)
            continue;
        order = with_room(order, count, sizeof *order);
        order[count++] = section_at(file, i).raw_pointer << 32 | i;
    }
    if (count != 0 && file->section_count <= MOST_UNSORTED)
        qsort(order, count, sizeof *order, by_value);
    for (size_t i = 0; i < count; i++) {
        const section_header section = section_at(file, (uint32_t)order[i]);

        if (section.raw_pointer < last.raw_pointer)
            stop(w, IS_SECTION_ORDER, UNFIXED);
        if (section.raw_pointer < last.raw_pointer + last.raw_size)
            stop(w, IS_RAW_OVERLAP, section.at + 20);
        if (!holds(file, section.raw_pointer, section.raw_size))
            stop(w, IS_TRUNCATED, section.at + 16);
        say_range(w, section.raw_pointer, section.raw_pointer + section.raw_size,
                  (uint32_t)order[i]);
        hashed += section.raw_size;
        last = section;
    }
    free(order);
    return hashed;
}

void model_digest(const model_file *file, bool padded)
{
    walk w = start_walk(file, "digest range");

    if (!file->is_mapped && field_place(file, CHECK_SUM).size == 0)
        stop(&w, IS_FORMAT, 0);
    const view table = certificate_table(&w);

    say_headers(&w);
    const uint64_t hashed = say_sections(&w);

    if (hashed < file->size && hashed + table.size > file->size)
        stop(&w, IS_TRUNCATED, directory_of(file, CERTIFICATES).offset);
    say_range(&w, hashed, left_of(file->size, table.size), NO_SECTION);
    if (padded && table.size == 0)
        say_range(&w, file->size, round_up(file->size, 8), NO_SECTION);
    say_end(&w);
}
