/* What every cmocka test file includes. */
#ifndef TESTS_TEST_H
#define TESTS_TEST_H

#include "support/builder.h"

#include <pegate/pegate.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { PROFILES = PEGATE_PROFILE_U_BOOT + 1 };

/* Defines a test and adds it to those that the shared main() runs, so none can be left out. */
#define TEST(name)                                                                                 \
    static void name(void **state);                                                                \
    __attribute__((constructor)) static void add_##name(void)                                      \
    {                                                                                              \
        add_test(#name, name);                                                                     \
    }                                                                                              \
    static void name(__attribute__((unused)) void **state)

void add_test(const char *name, CMUnitTestFunction function);

/*
 * A copy of the built file, in a block of exactly its size so that ASan sees any overrun. It lasts
 * until the next copy. Each copy is also offered as a fuzzing seed; see scripts/make-seeds.
 */
uint8_t *copy_built(void);

/* Opens such a copy into `image`. */
extern pegate_image image;
pegate_status try_open(void);
const pegate_image *opened(void); /* asserts success */

/* How often a profile reports a rule of the built file. */
uint32_t count_of_rule(pegate_profile profile, pegate_rule rule);

/* Compares ids rather than numbers, so that a failure is readable. */
#define assert_status(actual, expected)                                                            \
    assert_string_equal(pegate_name(PEGATE_NAMES_STATUS, actual),                                  \
                        pegate_name(PEGATE_NAMES_STATUS, PEGATE_##expected))
#define assert_ok(actual) assert_status(actual, OK)

#define assert_text(view, text)                                                                    \
    do {                                                                                           \
        assert_int_equal((view).size, strlen(text));                                               \
        assert_true(has_text(view, text));                                                         \
    } while (0)

bool has_text(pegate_bytes view, const char *text);

static inline pegate_bytes view_of(const char *text)
{
    return (pegate_bytes){ (const uint8_t *)text, strlen(text) };
}

/* Asserts how a walk ended and, for an error, where. */
#define assert_stopped(iter, expected, offset)                                                     \
    do {                                                                                           \
        assert_status((iter).walk.status, expected);                                               \
        assert_int_equal((iter).walk.error_offset, offset);                                        \
    } while (0)

#endif
