#ifndef PEGATE_CORE_LOAD_LOAD_H
#define PEGATE_CORE_LOAD_LOAD_H

#include "core/span/span_write.h"

#include <pegate/load.h>

/* pegate_load, with the verdict of pegate_core_check. */
pegate_status pegate_core_load(const pegate_image *image, pegate_profile profile, void *buffer,
                               size_t buffer_size, uint64_t load_address,
                               pegate_load_result *result);

/* What follows the check: it loads the image if `verdict` is PEGATE_OK, and else zeroes `whole`. */
pegate_status pegate_load_judged(const pegate_image *image, pegate_status verdict,
                                 span_buffer whole, uint64_t load_address,
                                 pegate_load_result *result);

#endif
