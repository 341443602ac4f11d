/* Holds each regression to the "expect: STAGE OUTCOME" line of the note beside it. */
#include "support/file.h"
#include "support/test.h"

#include <glob.h>

static const char *id_of(pegate_status status)
{
    return pegate_name(PEGATE_NAMES_STATUS, status);
}

static const char *after_open(void)
{
    return "ok";
}

static const char *after_check(void)
{
    pegate_finding finding;
    const pegate_status status = pegate_check(&image, pegate_default_profile(&image), &finding);

    return status == PEGATE_ERR_REJECTED ? pegate_name(PEGATE_NAMES_RULE, finding.rule)
                                         : id_of(status);
}

static const char *after_relocation_entry(void)
{
    pegate_directory entry;
    return id_of(pegate_directory_read(&image, PEGATE_DIRECTORY_BASE_RELOCATION, &entry));
}

static const char *after_load(void)
{
    static uint8_t memory[1 << 16];
    pegate_load_result result;
    const pegate_status status = pegate_load(&image, pegate_default_profile(&image), memory,
                                             sizeof memory, 0x10000000, &result);

    return status == PEGATE_ERR_REJECTED ? pegate_name(PEGATE_NAMES_RULE, result.finding.rule)
                                         : id_of(status);
}

static const char *after_certificates(void)
{
    pegate_certificate_iter iter;
    pegate_certificate certificate;

    pegate_certificate_begin(&iter, &image);
    while (pegate_certificate_next(&iter, &certificate) == PEGATE_OK)
        continue;
    return id_of(iter.walk.status);
}

static const char *after_digest(void)
{
    pegate_digest_iter iter;
    pegate_digest_range range;

    pegate_digest_begin(&iter, &image, 0);
    while (pegate_digest_next(&iter, &range) == PEGATE_OK)
        continue;
    return id_of(iter.walk.status);
}

/* The revocation list is the overlay, if there is one. */
static const char *after_sbat(void)
{
    pegate_overlay overlay = { .size = 0 };
    pegate_sbat_verdict verdict;
    const size_t start =
        pegate_overlay_read(&image, &overlay) == PEGATE_OK ? overlay.offset : image.bytes.size;

    return id_of(pegate_sbat_check(
        &image, (pegate_bytes){ &image.bytes.data[start], image.bytes.size - start }, &verdict));
}

static const struct {
    const char *name;
    const char *(*outcome)(void);
} stages[] = {
    { "open", after_open },
    { "check", after_check },
    { "load", after_load },
    { "certificates", after_certificates },
    { "digest", after_digest },
    { "sbat", after_sbat },
    { "relocation-entry", after_relocation_entry },
};

static const char *outcome_of(const char *stage, const char *path)
{
    size_t size;
    uint8_t *data = read_whole_file(path, &size);
    const pegate_status status = pegate_open(&image, data, size);
    const char *outcome = "a stage that does not exist";

    for (size_t i = 0; i < COUNT_OF(stages); i++)
        if (strcmp(stages[i].name, stage) == 0)
            outcome = status == PEGATE_OK ? stages[i].outcome() : id_of(status);
    free(data);
    return outcome;
}

TEST(every_regression_has_its_expected_outcome)
{
    glob_t found;

    assert_int_equal(glob(CORPUS "/regressions/*.bin", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        char note_path[4096];
        char stage[32];
        char expected[64];

        (void)snprintf(note_path, sizeof note_path, "%.*s.txt", (int)strlen(path) - 4, path);
        FILE *note = fopen(note_path, "r");
        assert_non_null(note);
        assert_int_equal(fscanf(note, "expect: %31s %63s", stage, expected), 2);
        assert_int_equal(fclose(note), 0);
        if (strcmp(outcome_of(stage, path), expected) != 0)
            fail_msg("%s: %s gives %s, want %s", path, stage, outcome_of(stage, path), expected);
    }
    globfree(&found);
}
