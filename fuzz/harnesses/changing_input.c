/* Runs every area while its input changes, within calls and between them. */
#include "areas/areas.h"
#include "support/watch.h"

static void run_in_each_way(fuzz_area *area, const uint8_t *data, size_t size)
{
    uint8_t *copy = fuzz_copy(data, size);

    for (reread_kind kind = REREADS_SOON; kind < REREAD_KINDS; kind++) {
        rereads_begin(copy, size, kind);
        fuzz_run_changing(area, copy, size, false);
        rereads_end();
    }
    fuzz_run_changing(area, copy, size, true);
    free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static fuzz_area *const areas[] = { ALL_AREAS };

    for (size_t i = 0; i < COUNT_OF(areas) && size != 0; i++)
        run_in_each_way(areas[i], data, size);
    return 0;
}
