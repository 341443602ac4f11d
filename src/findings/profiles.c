/* What tools ask about profiles. */
#include "check/rows.h"

static const uint32_t rows[] = {
#define PEGATE_RULE(name, id, spec, windows, uefi, nx, kinds, field, relation) ROW_OF_##name,
#include <pegate/rules.def>
#undef PEGATE_RULE
};

_Static_assert(sizeof rows / sizeof rows[0] <= 1 << ROW_FIELD && (int)FIELD_COUNT <= IN_RECORD,
               "a row has room for every rule and field");

pegate_severity pegate_rule_severity(pegate_rule rule, pegate_profile profile)
{
    if ((uint32_t)rule >= sizeof rows / sizeof rows[0] ||
        (uint32_t)profile > PEGATE_PROFILE_UEFI_NX)
        return PEGATE_SEVERITY_OFF;
    return (pegate_severity)row_severity(rows[rule], (uint32_t)profile);
}

pegate_profile pegate_default_profile(const pegate_image *image)
{
    if (image_is_unlinked(image))
        return PEGATE_PROFILE_SPEC;
    return image_is_efi(image) || image->format == PEGATE_FORMAT_TE ? PEGATE_PROFILE_UEFI
                                                                    : PEGATE_PROFILE_WINDOWS;
}
