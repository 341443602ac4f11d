/*
 * The rules on base relocations. Their conditions are those of the walk in relocations/fixup.c,
 * which loading uses too. It ends at its first fault.
 */
#include "core/image/walk.h"
#include "core/relocations/fixup.h"
#include "core/rules/subjects.h"

/* `offset` is that of the field at fault, and `entry` the one that the walk read last. */
static void report_relocation_fault(rule_judge *judge, pegate_status fault, uint32_t offset,
                                    pegate_relocation entry)
{
    const rule_place place = record_at(offset);

    if (fault == PEGATE_ERR_RELOCATION_TABLE)
        pegate_report_field(judge, RULE_RELOCATION_TABLE, offset);
    else if (fault == PEGATE_ERR_RELOCATION_BLOCK)
        pegate_report_field(judge, RULE_RELOCATION_BLOCK, offset);
    else if (fault == PEGATE_ERR_RELOCATION_TYPE)
        pegate_report(judge, place, RULE_RELOCATION_TYPE, entry.type, 0);
    else if (fault == PEGATE_ERR_RELOCATION_MACHINE)
        pegate_report(judge, place, RULE_RELOCATION_MACHINE, entry.type, 0);
    else if (fault == PEGATE_ERR_RELOCATION_PAIR)
        pegate_report(judge, place, RULE_RELOCATION_PAIR, entry.type, 0);
    else if (fault == PEGATE_ERR_RELOCATION_TARGET)
        pegate_report(judge, place, RULE_RELOCATION_TARGET, entry.rva, 0);
    else
        pegate_report(judge, place, RULE_RELOCATION_PROTECTED, entry.rva, 0);
}

void pegate_judge_relocations(rule_judge *judge)
{
    fixup_iter iter;
    const pegate_walk *walk = &iter.entries.walk;

    fixup_begin(&iter, judge->image);
    /*@ loop assigns FIXUP_STATE(&iter); loop variant LARGEST_U32 - walk->internal.position; */
    while (pegate_fixup_next(&iter) == PEGATE_OK)
        continue;
    if (walk->status != PEGATE_END)
        report_relocation_fault(judge, walk->status, walk->error_offset, iter.entry);
    else if (iter.entries.internal.terminator != 0)
        pegate_report_field(judge, RULE_RELOCATION_TERMINATOR, iter.entries.internal.terminator);
}
