/* The warnings on what some versions of Windows refuse. docs/rules.md gives each rule's source. */
#include "advise/loaders/conditions.h"
#include "advise/loaders/loaders.h"
#include "core/rules/subjects.h"

static void windows_on_arm_advice(rule_judge *judge, const pegate_image *image)
{
    const pegate_directory relocations =
        pegate_directory_or_zero(image, PEGATE_DIRECTORY_BASE_RELOCATION);

    pegate_expect_clear(judge, HEADERS, RULE_ARM_RELOCS_STRIPPED, image->characteristics,
                        PEGATE_FILE_RELOCS_STRIPPED);
    if (image->machine == PEGATE_MACHINE_ARM64 && relocations.virtual_address != 0)
        pegate_expect_at_least(judge, record_at(relocations.offset), RULE_ARM_RELOCATIONS_EMPTY,
                               relocations.size, 1);
}

void pegate_windows_advise_headers(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const bool is_program = (image->characteristics & PEGATE_FILE_DLL) == 0 &&
                            (image->subsystem == PEGATE_SUBSYSTEM_WINDOWS_GUI ||
                             image->subsystem == PEGATE_SUBSYSTEM_WINDOWS_CUI);

    if (is_program)
        pegate_expect_at_least(judge, HEADERS, RULE_SUBSYSTEM_VERSION, subsystem_version(image),
                               VERSION_OF(3, 10));
    if (pegate_is_for_windows_on_arm(image))
        windows_on_arm_advice(judge, image);
}

void pegate_windows_advise_section(rule_judge *judge, uint32_t index)
{
    pegate_expect_at_least(judge, section_at(judge->image, index), RULE_SECTION_EMPTY,
                           part_of_section(judge->image, index).size, 1);
}
