/* The bytes of the Authenticode digest, as EDK2 takes them. The caller brings the hash. */
#ifndef PEGATE_DIGEST_H
#define PEGATE_DIGEST_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

/* Pads an unsigned file with zeros to a multiple of 8, as signers do before they hash it. */
#define PEGATE_DIGEST_PAD 0x1U

typedef struct pegate_digest_range {
    pegate_bytes bytes; /* never empty; the padding is the only range that is not in the file */
    uint32_t offset;
    uint32_t section; /* its index, or PEGATE_NO_SECTION */
} pegate_digest_range;

typedef struct pegate_digest_iter {
    pegate_walk walk;
    struct {
        uint64_t hashed;    /* SizeOfHeaders and the raw sizes so far */
        uint64_t raw_end;   /* of the last raw data that was hashed */
        uint64_t raw_start; /* of the same */
        uint32_t section;   /* the last one visited, or PEGATE_NO_SECTION */
        uint32_t padding;   /* the zeros still to come if the file is unsigned */
    } internal;
} pegate_digest_iter;

/* Starts a walk. `flags` is 0 or PEGATE_DIGEST_PAD. */
PEGATE_API void pegate_digest_begin(pegate_digest_iter *iter, const pegate_image *image,
                                    uint32_t flags);

/*
 * The next range to hash: the headers less CheckSum and the certificate entry, each section's raw
 * data in file order, then what trails them less as many last bytes as the certificate table has.
 * Those are the table if a UEFI profile accepts the file. The hash means something only once this
 * returns PEGATE_END. The ranges add up to no more than the file and its padding.
 *
 *   PEGATE_ERR_RAW_OVERLAP    raw data overlaps other raw data or the headers
 *   PEGATE_ERR_TRUNCATED      the file, or SizeOfHeaders, is too short for what it should hold
 *   PEGATE_ERR_SECTION_ORDER  more than 96 sections, not in file order
 *   PEGATE_ERR_CERTIFICATE_TABLE, PEGATE_ERR_FORMAT (not PE32 or PE32+), PEGATE_ERR_MAPPED
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_digest_next(pegate_digest_iter *iter,
                                                            pegate_digest_range *range);

PEGATE_END_DECLS

#endif
