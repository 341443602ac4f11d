/* The entries of the certificate table. Nothing here looks inside a signature. */
#ifndef PEGATE_CERTIFICATES_H
#define PEGATE_CERTIFICATES_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

enum { PEGATE_CERTIFICATE_PKCS7 = 2, PEGATE_CERTIFICATE_EFI_GUID = 0xef1 };

typedef struct pegate_certificate {
    pegate_bytes data; /* what follows the 8-byte header */
    uint32_t offset;   /* of the header, in the file */
    uint32_t length;   /* with the header, without padding */
    uint16_t revision;
    uint16_t type;
} pegate_certificate;

typedef struct pegate_certificate_iter {
    pegate_walk walk;
} pegate_certificate_iter;

/* Starts a walk over the table, which must lie in the file. */
PEGATE_API void pegate_certificate_begin(pegate_certificate_iter *iter, const pegate_image *image);

/*
 * The next entry. The last one may lack its padding. Fails with PEGATE_ERR_CERTIFICATE_TABLE,
 * PEGATE_ERR_TRUNCATED for part of a header, PEGATE_ERR_CERTIFICATE, or PEGATE_ERR_MAPPED.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_certificate_next(pegate_certificate_iter *iter,
                                                                 pegate_certificate *certificate);

PEGATE_END_DECLS

#endif
