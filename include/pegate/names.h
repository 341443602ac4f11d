/* Names and texts for people. A program that calls none of these links none of their tables. */
#ifndef PEGATE_NAMES_H
#define PEGATE_NAMES_H

#include <pegate/check.h>

PEGATE_BEGIN_DECLS

typedef enum pegate_name_set {
    PEGATE_NAMES_STATUS,      /* a pegate_status's stable id */
    PEGATE_NAMES_STATUS_TEXT, /* a pegate_status, in words */
    PEGATE_NAMES_FORMAT,
    PEGATE_NAMES_PROFILE,
    PEGATE_NAMES_SEVERITY,
    PEGATE_NAMES_RULE, /* a pegate_rule's stable id */
    PEGATE_NAMES_RULE_REASON,
    PEGATE_NAMES_RULE_FIX,
    PEGATE_NAMES_FIELD, /* a pegate_field_id, in snake_case */
    PEGATE_NAMES_MACHINE,
    PEGATE_NAMES_SUBSYSTEM,
    PEGATE_NAMES_DIRECTORY,
    PEGATE_NAMES_FILE_FLAG, /* the flag sets take one bit's mask */
    PEGATE_NAMES_DLL_FLAG,
    PEGATE_NAMES_SECTION_FLAG, /* or an alignment code, in its place */
    PEGATE_NAMES_RELOCATION,   /* takes PEGATE_ON_MACHINE(machine, type) */
    PEGATE_NAMES_CONFIG,       /* a pegate_config_id, in snake_case */
    PEGATE_NAMES_GUARD_FLAG,
    PEGATE_NAMES_RESOURCE_TYPE,
    PEGATE_NAMES_DEBUG_TYPE,
    PEGATE_NAMES_EX_DLL_FLAG,
    PEGATE_NAMES_CERTIFICATE_TYPE,
    PEGATE_NAMES_CLR_FLAG,
    PEGATE_NAMES_COFF_RELOCATION, /* takes PEGATE_ON_MACHINE(machine, type) */
    PEGATE_NAMES_STORAGE_CLASS,
    PEGATE_NAMES_COMDAT_SELECTION,
    PEGATE_NAMES_IMPORT_TYPE,
    PEGATE_NAMES_IMPORT_NAME_TYPE,
    /*
     * What a loader whose profile counts a pegate_rule as an error does with a file that breaks it:
     * "refuses", "loads-wrongly", "cannot-run", or "may-fail" where that depends on the machine's
     * memory. NULL for a rule that only makes mapping safe, or that is no loader's error.
     */
    PEGATE_NAMES_RULE_EFFECT
} pegate_name_set;

/* The value for a name that depends on the machine. */
#define PEGATE_ON_MACHINE(machine, type) ((uint32_t)(machine) << 16 | (uint32_t)(type))

/* Enough for any text that the two functions below write. */
#define PEGATE_TEXT_SIZE 256

/*
 * The name of `value` in `set`, as a constant ASCII string, or NULL if it has none. The values of
 * pegate's own enums run from 0 without gaps, so counting up to the first NULL lists them.
 */
PEGATE_API PEGATE_MUST_USE const char *pegate_name(pegate_name_set set, uint32_t value);

/*
 * A status's stable id, as pegate_name gives it, or "" if the status is unknown. A loader can take
 * this function and the next without any other name or text.
 */
PEGATE_API PEGATE_MUST_USE const char *pegate_status_id(pegate_status status);

/* A rule's stable id, or "" if the rule is unknown. */
PEGATE_API PEGATE_MUST_USE const char *pegate_rule_id(pegate_rule rule);

/* Writes what `rule` asks for, as a C string. It is empty if the rule is unknown. */
PEGATE_API void pegate_rule_text(pegate_rule rule, char text[PEGATE_TEXT_SIZE]);

/* Writes the field and the values found and wanted, as a C string with no text of the file. */
PEGATE_API void pegate_finding_text(const pegate_finding *finding, char text[PEGATE_TEXT_SIZE]);

PEGATE_END_DECLS

#endif
