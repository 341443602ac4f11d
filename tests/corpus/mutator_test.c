/* The fuzzers' own tools: a mutator that breaks most files, or a judge that passes all, finds
 * nothing. */
#include "mutator/mutator.h"
#include "support/test.h"
#include "support/well_formed.h"

TEST(most_mutants_differ_and_still_open)
{
    enum { RUNS = 20000, CAPACITY = 8192 };
    uint8_t *mutant = malloc(CAPACITY);
    uint32_t opens = 0;
    uint32_t differs = 0;

    build_efi();
    for (uint32_t seed = 0; seed < RUNS; seed++) {
        memcpy(mutant, built, built_size);
        const size_t size = mutate_structure(mutant, built_size, CAPACITY, seed * 0x9e3779b9);
        assert_in_range(size, 1, CAPACITY);
        opens += pegate_open(&image, mutant, size) == PEGATE_OK;
        differs += size != built_size || memcmp(mutant, built, size) != 0;
    }
    assert_true(opens > RUNS * 9 / 10 && differs > RUNS * 8 / 10);
    free(mutant);
}

TEST(malformed_output_is_recognised)
{
    static const char good[] =
        "{\"a\":[1,-2,0,{},[],true,\"\\u001b\\\"\xc3\xa9\"],\"b\":{\"c\":false}}\n";
    static const char *const not_json[] = { "",
                                            "[]\n",
                                            "{}",
                                            "{}\n{}\n",
                                            "{\"a\":}\n",
                                            "{\"a\":1,}\n",
                                            "{\"a\":01}\n",
                                            "{\"a\":[1}}\n",
                                            "{1}\n",
                                            "{\"a\":\"\\x1b\"}\n",
                                            "{\"a\":\"\\u1\"}\n",
                                            "{\"a\":\"\n\"}\n",
                                            "{\"a\":1\"b\":2}\n" };
    static const char *const harmful[] = { "\x1b",         "\r",       "\xc2\x9b", "\xc0\x80",
                                           "\xed\xa0\x80", "\xe2\x82", "\xff" };

    assert_true(is_json_line(good, strlen(good)) && is_harmless_utf8(good, strlen(good)));
    for (size_t i = 0; i < COUNT_OF(not_json); i++)
        assert_false(is_json_line(not_json[i], strlen(not_json[i])));
    for (size_t i = 0; i < COUNT_OF(harmful); i++)
        assert_false(is_harmless_utf8(harmful[i], strlen(harmful[i])));
}
