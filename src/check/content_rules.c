/* The rules that look past the headers, at what they point to. */
#include "check/judge.h"
#include "core/fixup.h"

static void judge_entry_point(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t entry = image->entry_point;
    /* On IA-64 the entry point is a function descriptor, which is data. */
    const uint32_t needed =
        image->machine == PEGATE_MACHINE_IA64 ? PEGATE_SECTION_READ : PEGATE_SECTION_EXECUTE;

    if (entry == 0) {
        REPORT(judge, ENTRY_MISSING, entry);
        return;
    }
    EXPECT(judge, ENTRY_OUTSIDE_IMAGE, entry, image->size_of_image);
    if (entry < image->internal.headers_end ||
        (pegate_part_at(image, entry).characteristics & needed) == 0)
        REPORT(judge, ENTRY_NOT_EXECUTABLE, entry);
}

#define FOLLOWS(name)                                                                              \
    (ROW_OF_RELOCATION_##name - ROW_OF_RELOCATION_TABLE ==                                         \
     PEGATE_ERR_RELOCATION_##name - PEGATE_ERR_RELOCATION_TABLE)
_Static_assert(FOLLOWS(BLOCK) && FOLLOWS(TYPE) && FOLLOWS(MACHINE) && FOLLOWS(PAIR) &&
                   FOLLOWS(TARGET) && FOLLOWS(PROTECTED),
               "each relocation status has its rule, in the same order and with a like row");

/* A walk ends at its first fault, so there is at most one finding. */
static void judge_relocations(rule_judge *judge)
{
    fixup_iter iter;
    const pegate_walk *walk = &iter.entries.walk;

    fixup_begin(&iter, judge->image);
    /*@ loop assigns FIXUP_STATE(&iter); loop variant UINT32_MAX - walk->internal.position; */
    while (pegate_fixup_next(&iter) == PEGATE_OK)
        continue;
    if (walk->status == PEGATE_END) {
        if (iter.entries.internal.terminator != 0)
            pegate_judge_blame(judge, ROW_OF_RELOCATION_TERMINATOR,
                               iter.entries.internal.terminator);
        return;
    }
    const uint32_t row =
        ROW_OF_RELOCATION_TABLE + ((uint32_t)walk->status - PEGATE_ERR_RELOCATION_TABLE);

    /* The table and its blocks are at fault in a field, and the rest in the walk's last entry. */
    if (walk->status <= PEGATE_ERR_RELOCATION_BLOCK) {
        pegate_judge_blame(judge, row, walk->error_offset);
        return;
    }
    judge->record = walk->error_offset;
    pegate_judge_expect(
        judge, row, walk->status <= PEGATE_ERR_RELOCATION_PAIR ? iter.entry.type : iter.entry.rva,
        0);
}

void pegate_judge_contents(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    judge->section = PEGATE_NO_SECTION;
    judge_entry_point(judge);
    judge_relocations(judge);
    pegate_judge_signature(judge);
    if (image->subsystem == PEGATE_SUBSYSTEM_NATIVE &&
        pegate_judge_minds(judge, ROW_OF_DRIVER_CHECKSUM)) {
        const pegate_field stored = pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM);
        EXPECT(judge, DRIVER_CHECKSUM, stored.value, pegate_checksum_of(image, stored));
    }
}
