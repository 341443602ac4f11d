/* Relocations and line numbers: tables of fixed-size records that each section header points to. */
#include "core/image/part.h"
#include "core/image/walk.h"

#include <pegate/object.h>

/* With this count and IMAGE_SCN_LNK_NRELOC_OVFL, the first record holds the real count. */
enum { EXTENDED_COUNT = 0xffff, HAS_EXTENDED_COUNT = 0x01000000 };

typedef struct {
    uint8_t record_size;
    uint8_t pointer_at, count_at; /* in the section header */
    bool count_may_extend;
} record_table_layout;

static const record_table_layout coff_relocation_layout = { .record_size = 10,
                                                            .pointer_at = SECTION_RELOCATIONS_AT,
                                                            .count_at = SECTION_RELOCATION_COUNT_AT,
                                                            .count_may_extend = true };
static const record_table_layout linenumber_layout = { .record_size = 6,
                                                       .pointer_at = SECTION_LINES_AT,
                                                       .count_at = SECTION_LINE_COUNT_AT };

static void begin_records(pegate_walk *walk, pegate_internal_sections *sections,
                          const pegate_image *image, uint32_t section)
{
    pegate_walk_start(walk, image);
    sections->next = section != PEGATE_NO_SECTION ? section : 0;
    sections->end = section != PEGATE_NO_SECTION ? section + 1 : image->section_count;
    if (image_is_mapped(image))
        walk_end(walk);
}

/* Makes one section's records the walk's table. */
static void enter_section(pegate_walk *walk, uint32_t index, const record_table_layout *layout)
{
    const pegate_image *image = walk->internal.image;
    const pegate_bytes header = section_header_bytes(image, index);
    const uint32_t pointer = span_u32(header, layout->pointer_at);
    const uint32_t stored_count = span_u16(header, layout->count_at);
    const bool extended = layout->count_may_extend && stored_count == EXTENDED_COUNT &&
                          (span_u32(header, SECTION_FLAGS_AT) & HAS_EXTENDED_COUNT) != 0;
    const uint32_t count = extended ? span_u32(image->bytes, pointer) : stored_count;
    const bool in_file =
        pegate_walk_table(walk, pointer, wide_index(0, count, layout->record_size));

    /* An extended count includes the record that holds it. */
    walk->internal.position = extended ? layout->record_size : 0;
    if (extended && count == 0 && span_has(image->bytes, pointer, 4))
        walk_stop(walk, PEGATE_ERR_RELOCATION_COUNT, pointer);
    if (!in_file || (extended && count == 0))
        walk_stop(walk, PEGATE_ERR_TRUNCATED,
                  section_header_offset(image, index) + layout->pointer_at);
}

/* Empty once the walk has stopped. */
static pegate_bytes next_record(pegate_walk *walk, pegate_internal_sections *sections,
                                const record_table_layout *layout)
{
    const uint32_t size = layout->record_size;
    const pegate_internal_table *table = &walk->internal.table;

    /*@ loop invariant walk_fine(walk); loop assigns PLACE_AND_TABLE(walk), sections->next;
        loop variant LARGEST_U32 - sections->next + (walk->status == PEGATE_OK ? 1 : 0); */
    while (walk_ok(walk) && !span_has(table->bytes, walk->internal.position, size)) {
        if (sections->next < sections->end)
            enter_section(walk, sections->next++, layout);
        else
            walk_end(walk);
    }
    const uint32_t at = walk->internal.position;
    if (walk_charge(walk, walk_ok(walk) ? size : 0, walk_offset(walk, at)) != PEGATE_OK)
        return span_slice(table->bytes, 0, 0);
    walk->internal.position += size;
    return span_slice(table->bytes, at, size);
}

void pegate_coff_relocation_begin(pegate_coff_relocation_iter *iter, const pegate_image *image,
                                  uint32_t section)
{
    begin_records(&iter->walk, &iter->internal, image, section);
}

pegate_status pegate_coff_relocation_next(pegate_coff_relocation_iter *iter,
                                          pegate_coff_relocation *relocation)
{
    const pegate_bytes record = next_record(&iter->walk, &iter->internal, &coff_relocation_layout);

    relocation->section = excess32(iter->internal.next, 1);
    relocation->virtual_address = span_u32(record, 0);
    relocation->symbol_table_index = span_u32(record, 4);
    relocation->type = span_u16(record, 8);
    return iter->walk.status;
}

void pegate_linenumber_begin(pegate_linenumber_iter *iter, const pegate_image *image,
                             uint32_t section)
{
    begin_records(&iter->walk, &iter->internal, image, section);
}

pegate_status pegate_linenumber_next(pegate_linenumber_iter *iter, pegate_linenumber *linenumber)
{
    const pegate_bytes record = next_record(&iter->walk, &iter->internal, &linenumber_layout);

    linenumber->section = excess32(iter->internal.next, 1);
    linenumber->address = span_u32(record, 0);
    linenumber->line = span_u16(record, 4);
    return iter->walk.status;
}
