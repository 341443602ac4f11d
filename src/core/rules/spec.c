/* The rules that are errors only in the format's specification. No loader depends on them. */
#include "core/image/walk.h"
#include "core/rules/subjects.h"

#include <pegate/checksum.h>
#include <pegate/relocations.h>

enum { BLOCK_ALIGNMENT = 4 };

static void judge_reserved_entry(rule_judge *judge, uint32_t index)
{
    const pegate_directory entry = pegate_directory_or_zero(judge->image, index);
    const rule_place place = record_at(entry.offset);

    /* The global pointer has an address, but no size. */
    if (index != PEGATE_DIRECTORY_GLOBAL_POINTER)
        pegate_expect_equal(judge, place, RULE_DIRECTORY_RESERVED, entry.virtual_address, 0);
    pegate_expect_equal(judge, place, RULE_DIRECTORY_SIZE_RESERVED, entry.size, 0);
}

void pegate_judge_reserved_directories(rule_judge *judge)
{
    judge_reserved_entry(judge, PEGATE_DIRECTORY_ARCHITECTURE);
    judge_reserved_entry(judge, PEGATE_DIRECTORY_GLOBAL_POINTER);
    judge_reserved_entry(judge, PEGATE_DIRECTORY_RESERVED);
}

/* 0 for a section that has no data in the file. */
static uint32_t raw_data_start(const pegate_image *image, uint32_t index)
{
    return pegate_section_u32(image, index, SECTION_RAW_SIZE_AT) != 0
               ? pegate_section_u32(image, index, SECTION_RAW_POINTER_AT)
               : 0;
}

void pegate_judge_raw_order(rule_judge *judge, uint32_t index)
{
    const uint32_t start = raw_data_start(judge->image, index);
    uint32_t previous = 0;

    if (start == 0)
        return;
    /*@ loop assigns i, previous; loop variant i; */
    for (uint32_t i = index; i > 0 && previous == 0; i--)
        previous = raw_data_start(judge->image, i - 1);
    pegate_expect_at_least(judge, section_at(judge->image, index), RULE_RAW_DATA_ORDER, start,
                           previous);
}

void pegate_judge_block_alignment(rule_judge *judge)
{
    pegate_relocation_iter iter;
    const pegate_internal_table *table = &iter.walk.internal.table;
    uint64_t at = 0;

    pegate_relocation_begin(&iter, judge->image);
    /*@ loop invariant table->bytes.size <= LARGEST_U32; loop assigns at;
        loop variant LARGEST_U32 - at; */
    while (span_has(table->bytes, at, BLOCK_HEADER_SIZE) &&
           (table->rva + at) % BLOCK_ALIGNMENT == 0) {
        const uint32_t size = span_u32(table->bytes, at + BLOCK_SIZE_AT);

        /* At least a header. With `larger`, the prover cannot bound the sum. */
        at += wide_add(BLOCK_HEADER_SIZE, excess32(size, BLOCK_HEADER_SIZE));
    }
    if (!span_has(table->bytes, at, BLOCK_HEADER_SIZE))
        return;
    pegate_report(judge, record_at(table_offset(table, at)), RULE_RELOCATION_BLOCK_ALIGNMENT,
                  table->rva + at, BLOCK_ALIGNMENT);
}

void pegate_expect_checksum(rule_judge *judge, rule_id rule)
{
    uint32_t computed;

    if (pegate_judge_minds(judge, rule) &&
        pegate_checksum_compute(judge->image, &computed) == PEGATE_OK)
        pegate_expect_equal(judge, HEADERS, rule, field_value(judge->image, PEGATE_FIELD_CHECK_SUM),
                            computed);
}

/* A native image counts as a driver. */
void pegate_judge_driver_checksum(rule_judge *judge)
{
    if (judge->image->subsystem == PEGATE_SUBSYSTEM_NATIVE)
        pegate_expect_checksum(judge, RULE_DRIVER_CHECKSUM);
}
