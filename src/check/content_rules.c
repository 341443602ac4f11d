/* The rules that look past the headers, at what they point to. */
#include "check/judge.h"
#include "core/fixup.h"

void pegate_judge_entry_point(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t entry = image->entry_point;

    if (entry == 0) {
        REPORT(judge, ENTRY_MISSING, entry);
        return;
    }
    EXPECT(judge, ENTRY_OUTSIDE_IMAGE, entry, image->size_of_image);

    const rva_window window = pegate_window(image, entry);
    /* On IA-64 the entry point is a function descriptor, which is data. */
    const uint32_t needed =
        image->machine == PEGATE_MACHINE_IA64 ? PEGATE_SECTION_READ : PEGATE_SECTION_EXECUTE;
    if (entry < headers_end(image) || (window.characteristics & needed) == 0)
        REPORT(judge, ENTRY_NOT_EXECUTABLE, entry);
}

_Static_assert(PEGATE_RULE_RELOCATION_PROTECTED - PEGATE_RULE_RELOCATION_TABLE ==
                   PEGATE_ERR_RELOCATION_PROTECTED - PEGATE_ERR_RELOCATION_TABLE,
               "each relocation status has its rule, in the same order");

/* A walk ends at its first fault, so there is at most one finding. */
void pegate_judge_relocations(rule_judge *judge)
{
    fixup_iter iter;
    image_fixup fixup = { .site = { FIXUP_NONE, 0 } };
    const pegate_walk *walk = &iter.entries.walk;

    pegate_fixup_begin(&iter, judge->image);
    /*@ loop assigns FIXUP_STATE(iter), fixup; loop variant UINT32_MAX - walk->internal.position; */
    while (pegate_fixup_next(&iter, &fixup) == PEGATE_OK)
        continue;
    if (walk->status == PEGATE_END) {
        judge->record = iter.entries.internal.terminator;
        if (judge->record != 0)
            REPORT(judge, RELOCATION_TERMINATOR, 0);
        return;
    }
    const uint32_t found = walk->status <= PEGATE_ERR_RELOCATION_BLOCK
                               ? span_u32(judge->image->bytes, walk->error_offset)
                           : walk->status <= PEGATE_ERR_RELOCATION_PAIR ? fixup.relocation.type
                                                                        : fixup.relocation.rva;
    const uint64_t nth = excess((uint32_t)walk->status, PEGATE_ERR_RELOCATION_TABLE);

    judge->record = walk->error_offset;
    pegate_judge_expect(judge, (pegate_rule)(PEGATE_RULE_RELOCATION_TABLE + nth), found, 0);
}

void pegate_judge_checksum(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const bool driver = image->subsystem == PEGATE_SUBSYSTEM_NATIVE;
    const pegate_rule rule = driver ? PEGATE_RULE_DRIVER_CHECKSUM : PEGATE_RULE_CHECKSUM;
    const uint64_t stored = field_value(image, PEGATE_FIELD_CHECK_SUM);

    if ((driver || stored != 0) && pegate_judge_minds(judge, rule))
        pegate_judge_expect(judge, rule, stored, pegate_checksum_of(image));
}
