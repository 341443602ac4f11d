/*
 * What the whole library has in place of core/alone.c. It hands to the core all that the core
 * takes, and adds objects, archives and the profiles that predict other loaders.
 */
#include "advise/steps.h"
#include "core/load/load.h"
#include "read/objects/object_headers.h"

pegate_status pegate_open(pegate_image *image, const void *data, size_t size)
{
    const pegate_status status = pegate_open_image(image, data, size);

    return status == PEGATE_ERR_NOT_PE ? pegate_open_object(image, (pegate_bytes){ data, size })
                                       : status;
}

pegate_status pegate_check(const pegate_image *image, pegate_profile profile,
                           pegate_finding *finding)
{
    if (profile_in(profile, PREDICTING_PROFILES))
        return pegate_check_for(image, profile, 0, finding);
    return pegate_core_check(image, profile, finding);
}

pegate_status pegate_load(const pegate_image *image, pegate_profile profile, void *buffer,
                          size_t buffer_size, uint64_t load_address, pegate_load_result *result)
{
    if (profile_in(profile, PREDICTING_PROFILES))
        return pegate_load_for(image, profile, 0, buffer, buffer_size, load_address, result);
    return pegate_core_load(image, profile, buffer, buffer_size, load_address, result);
}

/* No header declares these two. Programs that were compiled with older headers call them. */
PEGATE_API pegate_status pegate_internal_check_uefi(const pegate_image *image,
                                                    pegate_profile profile,
                                                    pegate_finding *finding);
PEGATE_API pegate_status pegate_internal_load_uefi(const pegate_image *image,
                                                   pegate_profile profile, void *buffer,
                                                   size_t buffer_size, uint64_t load_address,
                                                   pegate_load_result *result);

pegate_status pegate_internal_check_uefi(const pegate_image *image, pegate_profile profile,
                                         pegate_finding *finding)
{
    return pegate_core_check(image, profile, finding);
}

pegate_status pegate_internal_load_uefi(const pegate_image *image, pegate_profile profile,
                                        void *buffer, size_t buffer_size, uint64_t load_address,
                                        pegate_load_result *result)
{
    return pegate_core_load(image, profile, buffer, buffer_size, load_address, result);
}
