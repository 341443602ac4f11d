/* It reads the file by itself: a fault in pegate must show in a harness, not in here. */
#include "mutator/mutator.h"

#include <stdbool.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

enum {
    SECTION_SIZE = 40,
    VIRTUAL_SIZE = 8,
    RVA = 12,
    RAW_SIZE = 16,
    POINTER = 20,
    CERTIFICATES = 4
};

typedef struct {
    uint8_t *data;
    size_t size;
    size_t capacity;
    uint64_t random;
    size_t header;
    size_t count_field;
    size_t directories;
    size_t sections;
    uint32_t section_count;
} mutant;

static uint32_t below(mutant *m, size_t count)
{
    m->random = m->random * UINT64_C(6364136223846793005) + 1442695040888963407;
    return count != 0 ? (uint32_t)((m->random >> 32) % count) : 0;
}

#define PICK(m, array) ((array)[below(m, COUNT_OF(array))])

static uint32_t get(const mutant *m, size_t at, size_t width)
{
    uint32_t value = 0;

    for (size_t i = 0; i < width && at < m->size && i < m->size - at; i++)
        value |= (uint32_t)m->data[at + i] << 8 * i;
    return value;
}

static void put(mutant *m, size_t at, size_t width, uint32_t value)
{
    for (size_t i = 0; i < width && at < m->size && i < m->size - at; i++)
        m->data[at + i] = (uint8_t)(value >> 8 * i);
}

static bool find_layout(mutant *m)
{
    const bool terse = get(m, 0, 2) == 0x5a56;

    m->header = get(m, 0, 2) == 0x5a4d ? (size_t)get(m, 60, 4) + 4 : 0;
    m->count_field = terse ? 4 : m->header + 2;
    m->directories = terse ? 24 : m->header + 20 + (get(m, m->header + 20, 2) == 0x20b ? 112 : 96);
    m->sections = terse ? 40 : m->header + 20 + get(m, m->header + 16, 2);
    m->section_count = get(m, m->count_field, terse ? 1 : 2);
    return m->header < m->size && m->sections + (size_t)m->section_count * SECTION_SIZE <= m->size;
}

static size_t some_section(mutant *m)
{
    return m->sections + (size_t)below(m, m->section_count) * SECTION_SIZE;
}

/* A value at, or just beside, an edge of the integers, the file, the image or a section. */
static uint32_t boundary(mutant *m, uint32_t old)
{
    static const int32_t nudges[] = { 0, 0, 0, 0, 1, -1, 2, -2, 4, -4, 8, -8, -20, -40 };
    const size_t section = some_section(m);
    const uint32_t rva = get(m, section + RVA, 4);
    const uint32_t raw_size = get(m, section + RAW_SIZE, 4);
    const uint32_t power = UINT32_C(1) << below(m, 32);
    const uint32_t small = below(m, 20);
    const uint32_t inside = rva + below(m, raw_size);
    const uint32_t edges[] = { 0,
                               old,
                               old ^ power,
                               power,
                               0 - power,
                               small,
                               (uint32_t)m->size,
                               (uint32_t)m->size - old,
                               get(m, m->header + 76, 4),
                               rva,
                               inside,
                               rva + raw_size,
                               rva + get(m, section + VIRTUAL_SIZE, 4),
                               raw_size,
                               get(m, section + POINTER, 4) + raw_size };
    const uint32_t edge = PICK(m, edges);

    return edge + (uint32_t)PICK(m, nudges);
}

static void set_to_boundary(mutant *m, size_t at, size_t width)
{
    put(m, at, width, boundary(m, get(m, at, width)));
}

static void change_header_field(mutant *m)
{
    /* From the file header, leaving out the three fields that place the section table. */
    static const uint8_t words[] = { 8,  12, 36, 44,  48,  52,  56,  72,  76, 80,
                                     84, 92, 96, 100, 108, 112, 116, 124, 128 };
    static const uint8_t halves[] = { 18, 88, 90 };

    if (below(m, 4) == 0)
        set_to_boundary(m, m->header + PICK(m, halves), 2);
    else
        set_to_boundary(m, m->header + PICK(m, words), 4);
}

static void change_kind(mutant *m)
{
    static const uint16_t machines[] = { 0x14c,  0x8664, 0xaa64, 0x1c0, 0x1c4, 0x200,
                                         0x5064, 0x6232, 0x6264, 0x184, 0xfd1d };
    static const uint16_t magics[] = { 0x10b, 0x20b, 0x107 };

    if (below(m, 4) == 0)
        put(m, m->header + 20, 2, PICK(m, magics));
    else
        put(m, m->header, 2, PICK(m, machines));
}

/* Moves the section table along, so that the sections survive. */
static void resize_optional_header(mutant *m)
{
    const size_t size = 2 + below(m, 260);
    const size_t table = (size_t)m->section_count * SECTION_SIZE;

    if (m->header + 20 + size + table > m->size)
        return;
    memmove(&m->data[m->header + 20 + size], &m->data[m->sections], table);
    put(m, m->header + 16, 2, (uint32_t)size);
}

static void change_section_field(mutant *m)
{
    const size_t section = some_section(m);
    set_to_boundary(m, section + 8 + 4 * below(m, 8), 4);
}

static void overlap_sections(mutant *m)
{
    const size_t field = below(m, 2) == 0 ? RVA : POINTER;
    const uint32_t place = get(m, some_section(m) + field, 4);
    const size_t section = some_section(m);

    put(m, section + field, 4, place + below(m, 3) * 0x10);
}

/* Usually one; sometimes enough to pass the 96 at which pegate changes its ways. */
static void add_sections(mutant *m)
{
    const uint32_t added = below(m, 16) == 0 ? 90 + below(m, 10) : 1;
    const size_t end = m->sections + (size_t)(m->section_count + added) * SECTION_SIZE;
    const size_t model = some_section(m);

    if (end > m->capacity || m->section_count == 0)
        return;
    m->size = end > m->size ? end : m->size;
    for (size_t at = end - (size_t)added * SECTION_SIZE; at < end; at += SECTION_SIZE) {
        const uint32_t rva = (get(m, at - SECTION_SIZE + RVA, 4) +
                              get(m, at - SECTION_SIZE + VIRTUAL_SIZE, 4) + 0xfff) &
                             ~0xfffU;
        memmove(&m->data[at], &m->data[model], SECTION_SIZE);
        put(m, at + RVA, 4, rva);
        put(m, m->header + 76, 4, rva + 0x1000);
    }
    put(m, m->count_field, 2, m->section_count + added);
}

static void drop_section(mutant *m)
{
    const size_t section = some_section(m);
    const size_t end = m->sections + (size_t)m->section_count * SECTION_SIZE;

    if (m->section_count == 0)
        return;
    memmove(&m->data[section], &m->data[section + SECTION_SIZE], end - section - SECTION_SIZE);
    put(m, m->count_field, 1, m->section_count - 1);
}

static void aim_directory(mutant *m)
{
    const uint32_t index = below(m, 16);
    const size_t section = some_section(m);
    const uint32_t raw_size = get(m, section + RAW_SIZE, 4);
    const uint32_t start = get(m, section + (index == CERTIFICATES ? POINTER : RVA), 4);

    put(m, m->directories + 8 * index, 4,
        start + (below(m, 2) == 0 ? 0 : below(m, raw_size) & ~3U));
    put(m, m->directories + 8 * index + 4, 4,
        below(m, 2) == 0 ? 4 * below(m, 32) : boundary(m, raw_size));
}

/* The tables in sections are mostly RVAs and counts, and lie near a directory's start. */
static void change_table_word(mutant *m)
{
    const size_t section = some_section(m);
    const uint32_t raw_size = get(m, section + RAW_SIZE, 4);
    const uint32_t directory =
        get(m, m->directories + 8 * below(m, 16), 4) - get(m, section + RVA, 4);
    const uint32_t within =
        directory < raw_size ? directory + 4 * below(m, 16) : below(m, raw_size) & ~3U;

    set_to_boundary(m, (size_t)get(m, section + POINTER, 4) + within, 4);
}

static void resize_file(mutant *m)
{
    const size_t size = boundary(m, (uint32_t)m->size);

    if (size > m->size && size <= m->capacity)
        memset(&m->data[m->size], 0, size - m->size);
    if (size >= m->sections + (size_t)m->section_count * SECTION_SIZE && size <= m->capacity)
        m->size = size;
}

size_t mutate_structure(uint8_t *data, size_t size, size_t capacity, uint32_t seed)
{
    static void (*const mutations[])(mutant *) = {
        change_header_field,  change_header_field,  change_kind,       resize_optional_header,
        change_section_field, change_section_field, overlap_sections,  add_sections,
        drop_section,         aim_directory,        aim_directory,     change_table_word,
        change_table_word,    change_table_word,    change_table_word, resize_file,
    };
    mutant m = { .data = data, .size = size, .capacity = capacity, .random = seed };

    if (size > capacity || !find_layout(&m))
        return 0;
    do
        PICK(&m, mutations)(&m);
    while (below(&m, 3) == 0 && find_layout(&m));
    return m.size;
}
