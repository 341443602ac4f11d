/* What an Authenticode signature says about its file. Verifying the signature is the caller's. */
#ifndef PEGATE_AUTHENTICODE_H
#define PEGATE_AUTHENTICODE_H

#include <pegate/signature_lists.h>

PEGATE_BEGIN_DECLS

typedef struct pegate_authenticode {
    pegate_bytes content;   /* what was signed: SpcIndirectDataContent without its tag and length */
    pegate_bytes algorithm; /* the digest's OID, without its tag and length */
    pegate_bytes digest;    /* of the file; these are the last bytes of `content` */
    pegate_signature_kind kind; /* PEGATE_SIGNATURE_SHA1 to _SHA512, or else _OTHER */
    uint32_t reserved;
} pegate_authenticode;

/*
 * Finds the algorithm and the digest in `signature`, the PKCS#7 data of a certificate entry. The
 * digest of a known algorithm has exactly that algorithm's size. It looks at nothing after the
 * content, and takes a fixed number of steps.
 *
 * The answer is only a claim until you have verified the PKCS#7 signature over `content`, and
 * compared `digest` with your own hash of the file.
 *
 * PEGATE_ERR_AUTHENTICODE if it is not signed data of that type, if a value on the way is cut short
 * or does not state its length, or if anything follows the digest in the content.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_authenticode_read(pegate_bytes signature,
                                                                  pegate_authenticode *claims);

PEGATE_END_DECLS

#endif
