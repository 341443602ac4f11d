/* Runs the other harnesses' areas while their input changes between calls. */
#include "support/harness.h"

static fuzz_area *areas[32];
static size_t area_count;

void fuzz_offer_area(fuzz_area *area)
{
    REQUIRE(area_count < COUNT_OF(areas));
    areas[area_count++] = area;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    REQUIRE(area_count > 0);
    for (size_t i = 0; i < area_count; i++)
        fuzz_run_changing(areas[i], data, size);
    return 0;
}
