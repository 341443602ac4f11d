/* The rules of the trusted core, each written from its sentence in the manual. */
#ifndef MODEL_RULES_H
#define MODEL_RULES_H

#include "model/model.h"

typedef enum {
#define RULE(name, ...) name,
#include "model/rules.def"
#undef RULE
    RULE_COUNT
} model_rule;

/* In the order of pegate_profile. The last stands for pegate_check_data. */
typedef enum { SPEC, WINDOWS, UEFI, UEFI_NX, EDK2, SHIM, U_BOOT, DATA_ONLY } model_profile;

/* Where a rule is broken: the file offset of the field at fault, and the section concerned. */
typedef struct {
    uint64_t offset, section;
} culprit;

typedef struct {
    model_rule broken;
    culprit at;
    uint64_t found, wanted;
} breach;

typedef struct {
    const model_file *file;
    breach *items;
    size_t count;
} breaches;

/* Every breach, whichever profiles mind it, in the order of compare_breaches. Free `items`. */
breaches list_breaches(const model_file *file);
int compare_breaches(const void *first, const void *second);
const char *rule_name(model_rule each);

/* Whether the file breaks another rule, after which the manual does not say what `each` means. */
bool is_left_open(const breaches *list, model_rule each);

void model_findings(const breaches *list, model_profile judge);

/* A loader's profile has more rules than the model knows, so it may also reject any other file. */
void model_verdict(const breaches *list, model_profile judge);

/* The manual does not say which error is the first, so this says any error of `broken` in `at`. */
void model_first_error(const breaches *list, model_profile judge, model_rule broken, culprit at);

/* What the rules are written with. */
void expect(breaches *list, model_rule each, bool is_kept, culprit at, uint64_t found,
            uint64_t wanted);
void expect_at_least(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t wanted);
void expect_at_most(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t wanted);
void expect_equal(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t wanted);
void expect_set(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t bit);
void expect_clear(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t bit);

/* This holds if `unit` is not a power of two, which is a fault of its own. */
void expect_multiple(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t unit);

culprit in_field(const model_file *file, uint32_t id);

static inline culprit at_offset(uint64_t offset)
{
    return (culprit){ offset, NO_SECTION };
}

/* `at` is the offset of a field in the section's header. */
static inline culprit in_section(const model_file *file, uint64_t index, uint64_t at)
{
    return (culprit){ section_at(file, index).at + at, index };
}

enum { RVA_AT = 12, RAW_SIZE_AT = 16, RAW_POINTER_AT = 20, FLAGS_AT = 36 };

static inline bool is_for_windows_ce(const model_file *file)
{
    return file->subsystem == 9;
}

bool has_low_alignment(const model_file *file);
void judge_headers(breaches *list);
void judge_sections(breaches *list);
void judge_relocations(breaches *list);
void judge_signing(breaches *list);

#endif
