/*
 * The rules on base relocations. Their conditions are those of the walk in core/fixup.c, which
 * loading uses too. It ends at its first fault.
 */
#include "core/fixup.h"
#include "core/walk.h"
#include "rules/subjects.h"

enum { BLOCK_ALIGNMENT = 4 };

/* `field` is the value of the field at fault, and `entry` the one that the walk read last. */
static void report_relocation_fault(rule_judge *judge, pegate_status fault, uint32_t field,
                                    pegate_relocation entry)
{
    if (fault == PEGATE_ERR_RELOCATION_TABLE)
        pegate_report(judge, &RULE_RELOCATION_TABLE, field, 0);
    else if (fault == PEGATE_ERR_RELOCATION_BLOCK)
        pegate_report(judge, &RULE_RELOCATION_BLOCK, field, 0);
    else if (fault == PEGATE_ERR_RELOCATION_TYPE)
        pegate_report(judge, &RULE_RELOCATION_TYPE, entry.type, 0);
    else if (fault == PEGATE_ERR_RELOCATION_MACHINE)
        pegate_report(judge, &RULE_RELOCATION_MACHINE, entry.type, 0);
    else if (fault == PEGATE_ERR_RELOCATION_PAIR)
        pegate_report(judge, &RULE_RELOCATION_PAIR, entry.type, 0);
    else if (fault == PEGATE_ERR_RELOCATION_TARGET)
        pegate_report(judge, &RULE_RELOCATION_TARGET, entry.rva, 0);
    else
        pegate_report(judge, &RULE_RELOCATION_PROTECTED, entry.rva, 0);
}

void pegate_judge_relocations(rule_judge *judge)
{
    fixup_iter iter;
    const pegate_walk *walk = &iter.entries.walk;

    fixup_begin(&iter, judge->image);
    /*@ loop assigns FIXUP_STATE(&iter); loop variant LARGEST_U32 - walk->internal.position; */
    while (pegate_fixup_next(&iter) == PEGATE_OK)
        continue;
    if (walk->status != PEGATE_END) {
        judge->record = walk->error_offset;
        report_relocation_fault(judge, walk->status, pegate_file_u32(judge->image, judge->record),
                                iter.entry);
    } else if (iter.entries.internal.terminator != 0) {
        pegate_report_field(judge, &RULE_RELOCATION_TERMINATOR, iter.entries.internal.terminator);
    }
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
    judge->record = table_offset(table, at);
    pegate_report(judge, &RULE_RELOCATION_BLOCK_ALIGNMENT, table->rva + at, BLOCK_ALIGNMENT);
}
