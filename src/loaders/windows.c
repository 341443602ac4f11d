/* What Windows demands beyond the format. docs/rules.md gives each rule's source. */
#include "core/machine.h"
#include "loaders/loaders.h"

/* Windows CE has a loader of its own. */
static bool is_for_windows_nt(const pegate_image *image)
{
    return image->subsystem != SUBSYSTEM_WINDOWS_CE;
}

static bool is_for_windows_on_arm(const pegate_image *image)
{
    return is_for_windows_nt(image) &&
           (image->machine == PEGATE_MACHINE_ARMNT || image->machine == PEGATE_MACHINE_ARM64);
}

static void windows_magic(rule_judge *judge, const pegate_image *image)
{
    const uint64_t magic = field_value(image, PEGATE_FIELD_MAGIC);

    if (image->machine == PEGATE_MACHINE_I386 || image->machine == PEGATE_MACHINE_ARMNT)
        pegate_expect_equal(judge, &RULE_MAGIC_MACHINE, magic, PE32_MAGIC);
    if (image->machine == PEGATE_MACHINE_AMD64 || image->machine == PEGATE_MACHINE_ARM64)
        pegate_expect_equal(judge, &RULE_MAGIC_MACHINE, magic, PE32_PLUS_MAGIC);
}

void pegate_windows_headers(rule_judge *judge)
{
    const pegate_image *image = judge->image;

    windows_magic(judge, image);
    if (is_for_windows_on_arm(image))
        pegate_expect_set(judge, &RULE_ARM_DYNAMIC_BASE, image->dll_characteristics,
                          PEGATE_DLL_DYNAMIC_BASE);
}

void pegate_windows_section(rule_judge *judge, uint32_t index)
{
    const pegate_image *image = judge->image;

    /* Below a page, Windows maps the file as it is, in one piece. */
    if (index == 0 && is_for_windows_nt(image) && image->section_alignment >= SMALLEST_PAGE)
        pegate_expect_at_most(judge, &RULE_HEADERS_GAP, part_of_section(image, 0).rva,
                              aligned_up(image->internal.headers_end, image->section_alignment));
}

static void windows_on_arm_advice(rule_judge *judge, const pegate_image *image)
{
    const pegate_directory relocations =
        pegate_directory_or_zero(image, PEGATE_DIRECTORY_BASE_RELOCATION);

    pegate_expect_clear(judge, &RULE_ARM_RELOCS_STRIPPED, image->characteristics,
                        PEGATE_FILE_RELOCS_STRIPPED);
    judge->record = relocations.offset;
    if (image->machine == PEGATE_MACHINE_ARM64 && relocations.virtual_address != 0)
        pegate_expect_at_least(judge, &RULE_ARM_RELOCATIONS_EMPTY, relocations.size, 1);
}

void pegate_windows_advise_headers(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const bool is_program = (image->characteristics & PEGATE_FILE_DLL) == 0 &&
                            (image->subsystem == PEGATE_SUBSYSTEM_WINDOWS_GUI ||
                             image->subsystem == PEGATE_SUBSYSTEM_WINDOWS_CUI);

    if (is_program)
        pegate_expect_at_least(judge, &RULE_SUBSYSTEM_VERSION, subsystem_version(image),
                               VERSION_OF(3, 10));
    if (is_for_windows_on_arm(image))
        windows_on_arm_advice(judge, image);
}

void pegate_windows_advise_section(rule_judge *judge, uint32_t index)
{
    pegate_expect_at_least(judge, &RULE_SECTION_EMPTY, part_of_section(judge->image, index).size,
                           1);
}
