/* Judging a file under a profile. */
#ifndef PEGATE_CHECK_H
#define PEGATE_CHECK_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

/* profiles.def lists them, such as PEGATE_PROFILE_UEFI. */
typedef enum pegate_profile {
#define PEGATE_PROFILE(name, id) PEGATE_PROFILE_##name,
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
 * PEGATE_ERR_MAPPED for one that is already loaded. Built alone, the trusted core does not know
 * the profiles edk2, shim and u-boot.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_check(const pegate_image *image,
                                                      pegate_profile profile,
                                                      pegate_finding *finding);

/*
 * The verdict on an EFI file that is only read and never loaded, such as a signed list of
 * revocations. It applies the rules of `uefi` on where the headers and the sections lie in the
 * file and on what is signed. SizeOfImage must hold the headers, but no other rule on memory, the
 * entry point or relocations applies. It answers as pegate_check does, and with PEGATE_ERR_FORMAT
 * unless the file is PE32 or PE32+.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_check_data(const pegate_image *image,
                                                           pegate_finding *finding);

/* How `profile` treats `rule`. PEGATE_SEVERITY_OFF if either is unknown. */
PEGATE_API PEGATE_MUST_USE pegate_severity pegate_rule_severity(pegate_rule rule,
                                                                pegate_profile profile);

/* Only the whole library has the functions below. The trusted core does not. */

/*
 * pegate_check that also rejects an image which firmware for `machine`, a PEGATE_MACHINE_ value,
 * cannot run. With 0, a loader's profile stands for that loader on the image's own machine.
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

PEGATE_END_DECLS

#endif
