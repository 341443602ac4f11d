/* Every rule, on both sides of its boundary, under every profile. */
#include "support/test.h"

typedef struct {
    const char *rule;
    const char
        *severities; /* E, W or -, under spec, windows, uefi, uefi-nx and edk2, shim, u-boot */
    void (*build)(void);
    field changed;
    uint64_t good;
    uint64_t bad;
    field blamed; /* 0: the changed field */
    struct {
        field where;
        uint64_t value;
    } also[4]; /* set on both sides */
} rule_case;

#include "rule_cases.h"

#include "loader_cases.h"

#include "windows_cases.h"

#include "boot_file_cases.h"

enum {
    CASE_COUNT = COUNT_OF(general_cases) + COUNT_OF(loader_cases) + COUNT_OF(windows_cases) +
                 COUNT_OF(boot_file_cases)
};

static const rule_case *case_at(size_t index)
{
    static const struct {
        const rule_case *rows;
        size_t count;
    } tables[] = { { general_cases, COUNT_OF(general_cases) },
                   { loader_cases, COUNT_OF(loader_cases) },
                   { windows_cases, COUNT_OF(windows_cases) },
                   { boot_file_cases, COUNT_OF(boot_file_cases) } };
    size_t table = 0;

    while (index >= tables[table].count)
        index -= tables[table++].count;
    return &tables[table].rows[index];
}

static void build_case(const rule_case *row, uint64_t value)
{
    row->build();
    for (size_t i = 0; i < COUNT_OF(row->also) && row->also[i].where != 0; i++)
        set(row->also[i].where, row->also[i].value);
    set(row->changed, value);
    (void)opened();
}

/* The severity letter of the first finding of `rule`. Also holds pegate_check to the same walk. */
static char judge(const char *rule, pegate_profile profile, uint32_t *offset)
{
    pegate_finding_iter iter;
    pegate_finding finding;
    pegate_finding first_error = { .severity = PEGATE_SEVERITY_OFF };
    char letter = '-';

    pegate_finding_begin(&iter, &image, profile);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK) {
        if (finding.severity == PEGATE_SEVERITY_ERROR &&
            first_error.severity == PEGATE_SEVERITY_OFF)
            first_error = finding;
        if (letter == '-' && strcmp(pegate_name(PEGATE_NAMES_RULE, finding.rule), rule) == 0) {
            letter = "-WE"[finding.severity];
            *offset = finding.offset;
        }
    }
    assert_stopped(iter, END, 0);
    if (first_error.severity == PEGATE_SEVERITY_OFF) {
        assert_ok(pegate_check(&image, profile, &finding));
    } else {
        assert_status(pegate_check(&image, profile, &finding), ERR_REJECTED);
        assert_memory_equal(&finding, &first_error, sizeof finding);
    }
    return letter;
}

static void assert_findings(const rule_case *row, uint64_t value, const char *severities)
{
    const uint32_t blamed = OFFSET_OF(row->blamed != 0 ? row->blamed : row->changed);

    build_case(row, value);
    for (uint32_t profile = 0; profile < PROFILES; profile++) {
        const char wanted = severities[profile < PEGATE_PROFILE_EDK2 ? profile : profile + 1];
        uint32_t offset = blamed;
        const char letter = judge(row->rule, (pegate_profile)profile, &offset);
        if (letter != wanted || offset != blamed)
            fail_msg("%s with 0x%llx under %s: '%c' at 0x%x, want '%c' at 0x%x", row->rule,
                     (unsigned long long)value, pegate_name(PEGATE_NAMES_PROFILE, profile), letter,
                     offset, wanted, blamed);
    }
}

TEST(rule_holds)
{
    for (size_t i = 0; i < CASE_COUNT; i++)
        assert_findings(case_at(i), case_at(i)->good, "---- ---");
}

TEST(rule_is_broken)
{
    for (size_t i = 0; i < CASE_COUNT; i++)
        assert_findings(case_at(i), case_at(i)->bad, case_at(i)->severities);
}

TEST(every_rule_has_a_case)
{
    for (uint32_t rule = 0; pegate_name(PEGATE_NAMES_RULE, rule) != NULL; rule++) {
        size_t i = 0;
        if (rule == PEGATE_RULE_MACHINE_MISMATCH) /* which needs a machine; see loaders_test.c */
            continue;
        while (i < CASE_COUNT &&
               strcmp(case_at(i)->rule, pegate_name(PEGATE_NAMES_RULE, rule)) != 0)
            i++;
        if (i == CASE_COUNT)
            fail_msg("no case for %s", pegate_name(PEGATE_NAMES_RULE, rule));
    }
}
