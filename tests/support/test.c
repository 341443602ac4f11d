#include "support/test.h"

#include <stdio.h>

enum { MOST_TESTS = 128, LARGEST_SEED = 16384 };

pegate_image image;

static struct CMUnitTest tests[MOST_TESTS];
static size_t test_count;
static const char *running;
static unsigned copies_made;
static uint8_t *copy;

static int before_test(void **state)
{
    running = ((const struct CMUnitTest *)*state)->name;
    copies_made = 0;
    return 0;
}

void add_test(const char *name, CMUnitTestFunction function)
{
    if (test_count == MOST_TESTS)
        abort();
    tests[test_count] =
        (struct CMUnitTest){ name, function, before_test, NULL, &tests[test_count] };
    test_count++;
}

static void offer_seed(void)
{
    const char *folder = getenv("PEGATE_SEED_DIR");
    char path[4096];

    if (folder == NULL || built_size > LARGEST_SEED)
        return;
    (void)snprintf(path, sizeof path, "%s/%s-%u.bin", folder, running, copies_made++);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(built, 1, built_size, file), built_size);
    assert_int_equal(fclose(file), 0);
}

uint8_t *copy_built(void)
{
    free(copy);
    copy = built_size != 0 ? malloc(built_size) : NULL;
    if (copy != NULL)
        memcpy(copy, built, built_size);
    offer_seed();
    return copy;
}

pegate_status try_open(void)
{
    return pegate_open(&image, copy_built(), built_size);
}

const pegate_image *opened(void)
{
    assert_ok(try_open());
    return &image;
}

uint32_t count_of_rule(pegate_profile profile, pegate_rule rule)
{
    pegate_finding_iter iter;
    pegate_finding finding;
    uint32_t count = 0;

    pegate_finding_begin(&iter, opened(), profile);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK)
        count += finding.rule == rule;
    assert_status(iter.walk.status, END);
    return count;
}

bool has_text(pegate_bytes view, const char *text)
{
    return view.size == strlen(text) && (view.size == 0 || memcmp(view.data, text, view.size) == 0);
}

int main(void)
{
    /* The macro form needs an array of exactly the tests. */
    return test_count == 0 || _cmocka_run_group_tests("pegate", tests, test_count, NULL, NULL) != 0;
}
