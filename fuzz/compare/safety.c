/* The rules that make mapping safe: the library reports exactly those that the file breaks. */
#include "compare/compare.h"

#define RULE(name) [UNSAFE_##name] = PEGATE_RULE_##name

static const pegate_rule rules[HAZARD_COUNT] = {
    RULE(OPTIONAL_HEADER_UNUSABLE), RULE(SECTION_ALIGNMENT_POWER), RULE(IMAGE_BASE_OVERFLOW),
    RULE(IMAGE_SIZE_OVERFLOW),      RULE(IMAGE_SIZE_HEADERS),      RULE(IMAGE_SIZE_SECTIONS),
    RULE(HEADERS_TRUNCATED),        RULE(ENTRY_OUTSIDE_IMAGE),     RULE(SECTION_IN_HEADERS),
    RULE(SECTION_OVERLAP),          RULE(RAW_DATA_TRUNCATED),      RULE(RAW_OFFSET_OUTSIDE_FILE),
    RULE(TE_BASE_OF_CODE),          RULE(TE_RAW_OFFSET),           RULE(IMAGE_BASE_OVER_LFANEW),
    RULE(RELOCATION_TABLE),         RULE(RELOCATION_BLOCK),        RULE(RELOCATION_TYPE),
    RULE(RELOCATION_MACHINE),       RULE(RELOCATION_PAIR),         RULE(RELOCATION_TARGET),
    RULE(RELOCATION_PROTECTED),
};

static void compare_findings(const subject *s, const model_file *file, pegate_profile profile)
{
    bool is_reported[HAZARD_COUNT] = { false };
    pegate_finding_iter iter;
    pegate_finding finding;

    pegate_finding_begin(&iter, &s->image, profile);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK)
        for (size_t i = 0; i < HAZARD_COUNT; i++)
            is_reported[i] = is_reported[i] || finding.rule == rules[i];
    model_hazards(file);
    for (size_t i = 0; i < HAZARD_COUNT; i++)
        agree(pegate_name(PEGATE_NAMES_RULE, rules[i]), is_reported[i]);
    settle();
}

/* The model knows only that a file with a hazard is rejected. */
static void compare_verdict(const subject *s, const model_file *file, pegate_profile profile)
{
    if (file->is_mapped || file->opened != IS_OK)
        (void)say_outcome("verdict", file->is_mapped ? IS_MAPPED : IS_ARGUMENT);
    else
        say_outcomes("verdict", ONLY(IS_REJECTED) | (is_safe(file) ? ONLY(IS_OK) : 0));
    (void)AGREE_OK(pegate_check(&s->image, profile, NULL));
    settle();
}

void compare_safety(const subject *s)
{
    for (uint32_t each = 0; each < PROFILE_CHOICES; each++) {
        const pegate_profile profile = (pegate_profile)each;
        const model_file file = as_read_by(s, profile);

        compare_verdict(s, &file, profile);
        /* One profile for each reading of raw data. The harness holds the others to these. */
        if (!file.is_mapped && (profile == PEGATE_PROFILE_UEFI || profile == PEGATE_PROFILE_U_BOOT))
            compare_findings(s, &file, profile);
    }
}
