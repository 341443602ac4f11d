/* The rules on where the image starts to run. */
#include "core/rules/subjects.h"

void pegate_judge_entry_point(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t entry = image->entry_point;
    /* On IA-64 the entry point is a function descriptor, which is data. */
    const uint32_t needed =
        image->machine == PEGATE_MACHINE_IA64 ? PEGATE_SECTION_READ : PEGATE_SECTION_EXECUTE;

    if (entry == 0) {
        pegate_report(judge, HEADERS, RULE_ENTRY_MISSING, entry, 0);
        return;
    }
    if (entry >= image->size_of_image)
        pegate_report(judge, HEADERS, RULE_ENTRY_OUTSIDE_IMAGE, entry, image->size_of_image);
    if (entry < image->internal.headers_end ||
        (pegate_part_at(image, entry).characteristics & needed) == 0)
        pegate_report(judge, HEADERS, RULE_ENTRY_NOT_EXECUTABLE, entry, 0);
}
