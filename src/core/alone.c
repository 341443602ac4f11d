/*
 * The three public functions that can do more in the whole library, as they are when the core is
 * built alone. The whole library has src/whole.c in place of this one file.
 */
#include "core/load/load.h"
#include "core/rules/check.h"

pegate_status pegate_open(pegate_image *image, const void *data, size_t size)
{
    return pegate_open_image(image, data, size);
}

pegate_status pegate_check(const pegate_image *image, pegate_profile profile,
                           pegate_finding *finding)
{
    return pegate_core_check(image, profile, finding);
}

pegate_status pegate_load(const pegate_image *image, pegate_profile profile, void *buffer,
                          size_t buffer_size, uint64_t load_address, pegate_load_result *result)
{
    return pegate_core_load(image, profile, buffer, buffer_size, load_address, result);
}
