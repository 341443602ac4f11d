#include "advise/loaders/conditions.h"

pegate_directory pegate_relocation_slot(const pegate_image *image)
{
    const uint64_t at = wide_index(image->internal.directories, PEGATE_DIRECTORY_BASE_RELOCATION,
                                   DIRECTORY_ENTRY_SIZE);

    return (pegate_directory){ .virtual_address = pegate_file_u32(image, at),
                               .size = pegate_file_u32(image, at + DIRECTORY_SIZE_AT) };
}

static uint8_t read_memory_byte(memory_reader *reader, const pegate_image *image, uint64_t rva)
{
    if (!reader->strayed && !range_holds(reader->part.rva, reader->part.size, rva))
        reader->part = pegate_part_at(image, (uint32_t)rva);
    if (!range_holds(reader->part.rva, reader->part.size, rva)) {
        reader->strayed = true;
        return 0;
    }
    const pegate_bytes stored = span_clip(image->bytes, reader->part.offset, reader->part.stored);
    return span_u8(stored, rva - reader->part.rva);
}

uint32_t pegate_read_memory(memory_reader *reader, const pegate_image *image, uint64_t rva,
                            uint32_t size)
{
    uint32_t value = 0;

    /*@ loop assigns left, value, *reader; loop variant left; */
    for (uint32_t left = size; left > 0; left--)
        value = value << 8 | read_memory_byte(reader, image, rva + left - 1);
    return value;
}

void pegate_expect_fixup_kinds(rule_judge *judge, rule_id rule, uint32_t kinds)
{
    fixup_iter iter;

    if (!pegate_judge_minds(judge, rule))
        return;
    fixup_begin(&iter, judge->image);
    /*@ loop assigns FIXUP_STATE(&iter); loop variant FIXUPS_LEFT(&iter); */
    while (pegate_fixup_next(&iter) == PEGATE_OK) {
        if ((kinds & FIXUP_BIT((uint32_t)iter.kind % 32)) == 0) {
            pegate_report(judge, record_at(iter.entry.offset), rule, iter.entry.type, 0);
            return;
        }
    }
}

/* The highest offset in its page that a block names. */
static uint32_t highest_entry(pegate_bytes block)
{
    uint32_t highest = 0;

    /*@ loop assigns i, highest; loop variant block.size - i; */
    for (size_t i = BLOCK_HEADER_SIZE / BLOCK_ENTRY_SIZE; i < block.size / BLOCK_ENTRY_SIZE; i++)
        highest =
            (uint32_t)larger(highest, span_u16(block, i * BLOCK_ENTRY_SIZE) & BLOCK_OFFSET_MASK);
    return highest;
}

void pegate_expect_blocks_below(rule_judge *judge, rule_id rule, uint64_t end, bool with_entries)
{
    pegate_relocation_iter iter;

    if (!pegate_judge_minds(judge, rule))
        return;
    pegate_relocation_begin(&iter, judge->image);
    const pegate_bytes table = iter.walk.internal.table.bytes;

    /*@ loop invariant at <= table.size; loop assigns at; loop variant table.size - at; */
    for (size_t at = 0; iter.walk.status == PEGATE_OK && at < table.size;) {
        const pegate_bytes block = span_slice(table, at, span_u32(table, at + BLOCK_SIZE_AT));
        const uint64_t rva = wide_add(span_u32(block, 0), with_entries ? highest_entry(block) : 0);

        if (block.size < BLOCK_HEADER_SIZE)
            return;
        if (rva >= end) {
            pegate_report(judge, record_at(iter.walk.internal.table.offset + (uint32_t)at), rule,
                          rva, end);
            return;
        }
        at += block.size;
    }
}
