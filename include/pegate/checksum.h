/* The optional header's CheckSum. */
#ifndef PEGATE_CHECKSUM_H
#define PEGATE_CHECKSUM_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

/*
 * Computes what CheckSum should be, reading the whole file. An odd last byte counts as a word's
 * low half. PEGATE_ERR_FORMAT if the file has no CheckSum field; PEGATE_ERR_MAPPED if it is loaded.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_checksum_compute(const pegate_image *image,
                                                                 uint32_t *checksum);

PEGATE_END_DECLS

#endif
