/* The bytes of the Authenticode digest, as EDK2 takes them. The caller brings the hash. */
#ifndef PEGATE_DIGEST_H
#define PEGATE_DIGEST_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

/* Pads an unsigned file with zeros to a multiple of 8, as signers do before they hash it. */
#define PEGATE_DIGEST_PAD 0x1U
/* Pads it only if something follows its sections. That is how shim hashes a file. */
#define PEGATE_DIGEST_PAD_TRAILER 0x2U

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

/* Starts a walk. `flags` is 0, PEGATE_DIGEST_PAD or PEGATE_DIGEST_PAD_TRAILER. */
PEGATE_API void pegate_digest_begin(pegate_digest_iter *iter, const pegate_image *image,
                                    uint32_t flags);

/*
 * The next range to hash. They come in this order:
 *   1. The headers, without CheckSum and the certificate entry.
 *   2. Each section's raw data, in the order of the file.
 *   3. The trailer. It starts at SizeOfHeaders plus the sum of the raw sizes, and ends at the
 *      file's size minus the certificate table's size.
 *
 * If a UEFI profile accepts the file, the bytes after the trailer are the certificate table. The
 * hash means something only once this returns PEGATE_END. The ranges add up to no more than the
 * file and its padding.
 *
 * The ranges cover all that pegate_load copies, but for those two fields, if a UEFI profile accepts
 * the file and it is signed or has an EFI subsystem. So check the subsystem before you admit an
 * unsigned file by its hash: any other is read as Windows reads it, from before its raw pointers.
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
