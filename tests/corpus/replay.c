/* Linked once with each harness: runs every seed and every regression through it. */
#include "support/file.h"
#include "support/test.h"

#include <glob.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void replay(const char *pattern)
{
    glob_t found;

    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        size_t size;
        uint8_t *data = read_whole_file(found.gl_pathv[i], &size);

        /* A broken property ends the program, so the culprit is the last file named. */
        print_message("%s\n", found.gl_pathv[i]);
        assert_int_equal(LLVMFuzzerTestOneInput(data, size), 0);
        free(data);
    }
    globfree(&found);
}

TEST(every_seed_passes)
{
    replay(CORPUS "/seeds/*.bin");
    replay(CORPUS "/trust/*.bin");
}

TEST(every_regression_passes)
{
    replay(CORPUS "/regressions/*.bin");
}
