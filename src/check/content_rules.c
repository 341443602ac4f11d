/* The rules that look past the headers, at what they point to. */
#include "check/judge.h"

#include <pegate/checksum.h>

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

void pegate_judge_checksum(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const bool driver = image->subsystem == PEGATE_SUBSYSTEM_NATIVE;
    const pegate_rule rule = driver ? PEGATE_RULE_DRIVER_CHECKSUM : PEGATE_RULE_CHECKSUM;
    const uint64_t stored = field_value(image, PEGATE_FIELD_CHECK_SUM);
    uint32_t computed;

    if ((driver || stored != 0) && pegate_judge_minds(judge, rule) &&
        pegate_checksum(image, &computed) == PEGATE_OK)
        pegate_judge_expect(judge, rule, stored, computed);
}
