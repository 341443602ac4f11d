/* Judging a file under a profile. */
#ifndef PEGATE_CHECK_H
#define PEGATE_CHECK_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

/* profiles.def lists them, such as PEGATE_PROFILE_UEFI. */
typedef enum pegate_profile {
#define PEGATE_PROFILE(name, id, rules) PEGATE_PROFILE_##name,
#include <pegate/profiles.def>
#undef PEGATE_PROFILE
} pegate_profile;

typedef enum pegate_severity {
    PEGATE_SEVERITY_OFF,
    PEGATE_SEVERITY_WARNING,
    PEGATE_SEVERITY_ERROR
} pegate_severity;

typedef enum pegate_rule {
#define PEGATE_RULE(name, ...) PEGATE_RULE_##name,
#include <pegate/rules.def>
#undef PEGATE_RULE
} pegate_rule;

typedef struct pegate_finding {
    pegate_rule rule;
    pegate_severity severity;
    uint32_t offset;  /* of the field at fault, in the file */
    uint32_t section; /* the index of the section concerned, or PEGATE_NO_SECTION */
    uint64_t found;   /* the value that breaks the rule */
    uint64_t wanted;  /* the bound, multiple or mask that the rule compared it with */
} pegate_finding;

typedef struct pegate_finding_iter {
    pegate_walk walk;
    struct {
        uint32_t profile;
        uint32_t reported; /* findings of the current step already returned */
        uint32_t machine;
        uint32_t reserved;
    } internal;
} pegate_finding_iter;

/*
 * The verdict: PEGATE_OK if `profile` accepts the image, or PEGATE_ERR_REJECTED with the first
 * error in `finding`, which may be NULL. Rules that warn in every profile are not run.
 * PEGATE_ERR_ARGUMENT for an unknown profile or an image that did not open;
 * PEGATE_ERR_MAPPED for one that is already loaded.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_check(const pegate_image *image,
                                                      pegate_profile profile,
                                                      pegate_finding *finding);

/*
 * pegate_check that also rejects an image which firmware for `machine`, a PEGATE_MACHINE_ value,
 * cannot run. With 0, a loader's profile stands for that loader on the image's own machine. This
 * links every rule.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_check_for(const pegate_image *image,
                                                          pegate_profile profile, uint16_t machine,
                                                          pegate_finding *finding);

/* Starts a walk over every error and warning. Its first error is the one pegate_check gives. */
PEGATE_API void pegate_finding_begin(pegate_finding_iter *iter, const pegate_image *image,
                                     pegate_profile profile);

/* The same, with the `machine` of pegate_check_for. */
PEGATE_API void pegate_finding_begin_for(pegate_finding_iter *iter, const pegate_image *image,
                                         pegate_profile profile, uint16_t machine);

/* The next finding. Fails only on the arguments that pegate_check refuses. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_finding_next(pegate_finding_iter *iter,
                                                             pegate_finding *finding);

/*
 * The profile that the file asks for: UEFI for the EFI subsystems and TE, spec for objects and
 * archives, otherwise Windows. This is for tools. A loader names its own profile, so that the file
 * cannot choose its judge.
 */
PEGATE_API PEGATE_MUST_USE pegate_profile pegate_default_profile(const pegate_image *image);

/* How `profile` treats `rule`. PEGATE_SEVERITY_OFF if either is unknown. */
PEGATE_API PEGATE_MUST_USE pegate_severity pegate_rule_severity(pegate_rule rule,
                                                                pegate_profile profile);

/*
 * The rest is not part of the API. So that a program links only the rules that it can ask for,
 * calls of pegate_check and pegate_load go to a function for the profile's set of rules, which a
 * compiler picks if the profile is a constant. Reached otherwise, as through a pointer, those two
 * answer PEGATE_ERR_ARGUMENT for edk2, shim and u-boot, except in the shared library.
 */
typedef enum pegate_internal_rules {
    PEGATE_INTERNAL_GENERAL_RULES, /* those of UEFI, and what the format and Windows demand */
    PEGATE_INTERNAL_UEFI_RULES,
    PEGATE_INTERNAL_LOADER_RULES /* all */
} pegate_internal_rules;

/* The smallest set that has all rules of `profile`. */
static inline pegate_internal_rules pegate_internal_rules_of(pegate_profile profile)
{
    static const uint8_t rules_of[] = {
#define PEGATE_PROFILE(name, id, rules) PEGATE_INTERNAL_##rules##_RULES,
#include <pegate/profiles.def>
#undef PEGATE_PROFILE
    };

    return (size_t)profile < sizeof rules_of ? (pegate_internal_rules)rules_of[profile]
                                             : PEGATE_INTERNAL_GENERAL_RULES;
}

/* pegate_check for the two UEFI profiles. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_internal_check_uefi(const pegate_image *image,
                                                                    pegate_profile profile,
                                                                    pegate_finding *finding);

/* What a call of pegate_check becomes. */
PEGATE_MUST_USE static inline pegate_status
pegate_internal_check(const pegate_image *image, pegate_profile profile, pegate_finding *finding)
{
    if (pegate_internal_rules_of(profile) == PEGATE_INTERNAL_UEFI_RULES)
        return pegate_internal_check_uefi(image, profile, finding);
#ifndef PEGATE_LOADER_ONLY
    if (pegate_internal_rules_of(profile) == PEGATE_INTERNAL_LOADER_RULES)
        return pegate_check_for(image, profile, 0, finding);
#endif
    return pegate_check(image, profile, finding);
}

#define pegate_check(...) pegate_internal_check(__VA_ARGS__)

PEGATE_END_DECLS

#endif
