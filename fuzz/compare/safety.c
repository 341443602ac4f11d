/* The rules that make mapping safe: every profile reports exactly those that the file breaks. */
#include "compare/compare.h"

#define RULE(name) [UNSAFE_##name] = PEGATE_RULE_##name

static const pegate_rule rules[HAZARD_COUNT] = { RULE(OPTIONAL_HEADER_UNUSABLE), RULE(SECTION_ALIGNMENT_POWER), RULE(IMAGE_BASE_OVERFLOW), RULE(IMAGE_SIZE_OVERFLOW), RULE(IMAGE_SIZE_HEADERS), RULE(IMAGE_SIZE_SECTIONS), RULE(HEADERS_TRUNCATED), RULE(ENTRY_OUTSIDE_IMAGE), RULE(SECTION_IN_HEADERS), RULE(SECTION_OVERLAP), RULE(RAW_DATA_TRUNCATED), RULE(RAW_OFFSET_OUTSIDE_FILE), RULE(TE_BASE_OF_CODE), RULE(TE_RAW_OFFSET), RULE(IMAGE_BASE_OVER_LFANEW), RULE(RELOCATION_TABLE), RULE(RELOCATION_BLOCK), RULE(RELOCATION_TYPE), RULE(RELOCATION_MACHINE), RULE(RELOCATION_PAIR), RULE(RELOCATION_TARGET), RULE(RELOCATION_PROTECTED), };

static void compare_profile(const subject *s, pegate_profile profile)
{
    model_file file = s->file;
    bool is_reported[HAZARD_COUNT] = { false };
    bool any = false;
    pegate_finding_iter iter;
    pegate_finding finding;

    pegate_finding_begin(&iter, &s->image, profile);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK)
        for (size_t i = 0; i < HAZARD_COUNT; i++)
            if (finding.rule == rules[i] && finding.severity == PEGATE_SEVERITY_ERROR)
                any = is_reported[i] = true;
    file.as_firmware = profile >= PEGATE_PROFILE_EDK2;
    model_hazards(&file);
    for (size_t i = 0; i < HAZARD_COUNT; i++)
        agree(pegate_name(PEGATE_NAMES_RULE, rules[i]), is_reported[i]);
    settle();
    REQUIRE(!any || pegate_check(&s->image, profile, NULL) == PEGATE_ERR_REJECTED);
}

void compare_safety(const subject *s)
{
    if (s->file.is_mapped || s->file.opened != IS_OK) {
        (void)say_outcome("check", s->file.is_mapped ? IS_MAPPED : IS_ARGUMENT);
        (void)AGREE_OK(pegate_check(&s->image, PEGATE_PROFILE_UEFI, NULL));
        settle();
        return;
    }
    for (uint32_t profile = 0; profile < PROFILE_CHOICES; profile++)
        compare_profile(s, (pegate_profile)profile);
}
