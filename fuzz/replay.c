/* Runs files through a harness with no fuzzing engine, and prints a hash of each one's answers. */
#include "support/file.h"
#include "support/harness.h"

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        size_t size;
        uint8_t *data = read_whole_file(argv[i], &size);

        (void)LLVMFuzzerTestOneInput(data, size);
        (void)printf("%016llx  %s\n", (unsigned long long)fuzz_answers(), argv[i]);
        free(data);
    }
    return 0;
}
