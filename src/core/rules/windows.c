/* What only Windows demands. docs/rules.md gives each rule's source. */
#include "core/image/machine.h"
#include "core/rules/subjects.h"

/* Windows CE has a loader of its own. */
static bool is_for_windows_nt(const pegate_image *image)
{
    return image->subsystem != SUBSYSTEM_WINDOWS_CE;
}

bool pegate_is_for_windows_on_arm(const pegate_image *image)
{
    return is_for_windows_nt(image) &&
           (image->machine == PEGATE_MACHINE_ARMNT || image->machine == PEGATE_MACHINE_ARM64);
}

static void judge_magic(rule_judge *judge, const pegate_image *image)
{
    const uint64_t magic = field_value(image, PEGATE_FIELD_MAGIC);

    if (image->machine == PEGATE_MACHINE_I386 || image->machine == PEGATE_MACHINE_ARMNT)
        pegate_expect_equal(judge, HEADERS, RULE_MAGIC_MACHINE, magic, PE32_MAGIC);
    if (image->machine == PEGATE_MACHINE_AMD64 || image->machine == PEGATE_MACHINE_ARM64)
        pegate_expect_equal(judge, HEADERS, RULE_MAGIC_MACHINE, magic, PE32_PLUS_MAGIC);
}

void pegate_judge_windows_headers(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    judge_magic(judge, image);
    if (pegate_is_for_windows_on_arm(image))
        pegate_expect_set(judge, HEADERS, RULE_ARM_DYNAMIC_BASE, image->dll_characteristics,
                          PEGATE_DLL_DYNAMIC_BASE);
}

void pegate_judge_windows_section(rule_judge *judge, uint32_t index)
{
    const pegate_image *image = judge->image;

    /* Below a page, Windows maps the file as it is, in one piece. */
    if (index == 0 && is_for_windows_nt(image) && image->section_alignment >= SMALLEST_PAGE)
        pegate_expect_at_most(judge, section_at(image, 0), RULE_HEADERS_GAP,
                              part_of_section(image, 0).rva,
                              aligned_up(image->internal.headers_end, image->section_alignment));
}
