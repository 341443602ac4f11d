/*
 * The digest inside an Authenticode signature. This is the way to it:
 *
 *     SEQUENCE { OID signedData, [0] { SEQUENCE {
 *         INTEGER version, SET digestAlgorithms,
 *         SEQUENCE { OID SpcIndirectData, [0] { SEQUENCE {          the content
 *             SEQUENCE data,
 *             SEQUENCE { SEQUENCE { OID algorithm, ... }, OCTET STRING digest } } } },
 *         ... } } }
 *
 * A step that fails gives an empty span, and so does every step from an empty span. So there is a
 * digest at the end only if each step has held.
 */
#include "core/signing/der.h"
#include "core/span/span_text.h"

#include <pegate/authenticode.h>

enum {
    TAG_INTEGER = 2,
    TAG_OCTETS = 4,
    TAG_OID = 6,
    TAG_SEQUENCE = 0x30,
    TAG_SET = 0x31,
    TAG_FIRST_OPTION = 0xa0
};

typedef struct {
    uint8_t size;
    uint8_t bytes[10];
} der_oid;

static const der_oid signed_data_oid = { 9, { 0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 1, 7, 2 } };
static const der_oid indirect_data_oid = { 10, { 0x2b, 6, 1, 4, 1, 0x82, 0x37, 2, 1, 4 } };

typedef struct {
    uint8_t kind, digest_size;
    der_oid oid;
} digest_algorithm;

static const digest_algorithm digest_algorithms[] = {
    { PEGATE_SIGNATURE_SHA1, 20, { 5, { 0x2b, 0x0e, 3, 2, 0x1a } } },
    { PEGATE_SIGNATURE_SHA256, 32, { 9, { 0x60, 0x86, 0x48, 1, 0x65, 3, 4, 2, 1 } } },
    { PEGATE_SIGNATURE_SHA384, 48, { 9, { 0x60, 0x86, 0x48, 1, 0x65, 3, 4, 2, 2 } } },
    { PEGATE_SIGNATURE_SHA512, 64, { 9, { 0x60, 0x86, 0x48, 1, 0x65, 3, 4, 2, 3 } } },
};

/* The contents of the first value, which must have this tag. */
static pegate_bytes der_enter(pegate_bytes bytes, uint8_t tag)
{
    const der_frame frame = der_frame_of(bytes);

    return span_slice(bytes, frame.start,
                      frame.is_whole && span_u8(bytes, 0) == tag ? frame.length : 0);
}

/* What follows the first value, which must have this tag. */
static pegate_bytes der_skip(pegate_bytes bytes, uint8_t tag)
{
    const der_frame frame = der_frame_of(bytes);

    return span_clip(bytes, frame.start + frame.length,
                     frame.is_whole && span_u8(bytes, 0) == tag ? bytes.size : 0);
}

static bool is_oid(pegate_bytes bytes, const der_oid *oid)
{
    return span_equal(bytes,
                      span_slice((pegate_bytes){ oid->bytes, sizeof oid->bytes }, 0, oid->size));
}

/* The contents of the SEQUENCE that a ContentInfo of this type holds. */
static pegate_bytes enter_content_info(pegate_bytes bytes, const der_oid *type)
{
    const pegate_bytes info = der_enter(bytes, TAG_SEQUENCE);
    const pegate_bytes held = der_enter(der_skip(info, TAG_OID), TAG_FIRST_OPTION);

    return is_oid(der_enter(info, TAG_OID), type) ? der_enter(held, TAG_SEQUENCE)
                                                  : span_slice(held, 0, 0);
}

/* Of the kind PEGATE_SIGNATURE_OTHER, and with no size, if the OID is not in the table. */
static digest_algorithm algorithm_of(pegate_bytes oid)
{
    /*@ loop assigns i; loop variant sizeof(digest_algorithms) - i; */
    for (size_t i = 0; i < COUNT_OF(digest_algorithms); i++)
        if (is_oid(oid, &digest_algorithms[i].oid))
            return digest_algorithms[i];
    return (digest_algorithm){ .kind = PEGATE_SIGNATURE_OTHER };
}

pegate_status pegate_authenticode_read(pegate_bytes signature, pegate_authenticode *claims)
{
    const pegate_bytes signed_data = enter_content_info(signature, &signed_data_oid);
    const pegate_bytes content_info = der_skip(der_skip(signed_data, TAG_INTEGER), TAG_SET);
    const pegate_bytes content = enter_content_info(content_info, &indirect_data_oid);
    const pegate_bytes from_digest_info = der_skip(content, TAG_SEQUENCE);
    const pegate_bytes digest_info = der_enter(from_digest_info, TAG_SEQUENCE);
    const pegate_bytes oid = der_enter(der_enter(digest_info, TAG_SEQUENCE), TAG_OID);
    const pegate_bytes from_digest = der_skip(digest_info, TAG_SEQUENCE);
    const pegate_bytes digest = der_enter(from_digest, TAG_OCTETS);
    const digest_algorithm algorithm = algorithm_of(oid);

    if (oid.size == 0 || digest.size == 0 ||
        (algorithm.kind != PEGATE_SIGNATURE_OTHER && digest.size != algorithm.digest_size))
        return PEGATE_ERR_AUTHENTICODE;
    /* EDK2 and shim take the content's last bytes for the digest, so both readings must agree. */
    if (der_skip(from_digest, TAG_OCTETS).size != 0 ||
        der_skip(from_digest_info, TAG_SEQUENCE).size != 0)
        return PEGATE_ERR_AUTHENTICODE;
    span_assign(&claims->content, content);
    span_assign(&claims->algorithm, oid);
    span_assign(&claims->digest, digest);
    claims->kind = (pegate_signature_kind)algorithm.kind;
    claims->reserved = 0;
    return PEGATE_OK;
}
