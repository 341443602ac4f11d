/* PKCS#7 messages, and what Authenticode puts in them. */
#include "cli/crypto/openssl_types.h"

static const char indirect_data_oid[] = "1.3.6.1.4.1.311.2.1.4";

crypto_message *crypto_message_take(pegate_bytes *rest)
{
    const uint8_t *next = rest->data;
    PKCS7 *message = rest->size != 0 ? d2i_PKCS7(NULL, &next, der_limit(*rest)) : NULL;

    ERR_clear_error();
    if (message == NULL || !PKCS7_type_is_signed(message) || message->d.sign == NULL) {
        PKCS7_free(message);
        return NULL;
    }
    move_to(rest, next);
    return (crypto_message *)message;
}

void crypto_message_free(crypto_message *message)
{
    PKCS7_free(AS_PKCS7(message));
}

static const PKCS7_SIGNED *signed_data(const crypto_message *message)
{
    return ((const PKCS7 *)message)->d.sign;
}

/* OpenSSL counts an absent stack as -1. */
static size_t count_of_stack(int count)
{
    return count > 0 ? (size_t)count : 0;
}

size_t crypto_message_certificate_count(const crypto_message *message)
{
    return count_of_stack(sk_X509_num(signed_data(message)->cert));
}

crypto_certificate *crypto_message_certificate(const crypto_message *message, size_t index)
{
    return AS_CERTIFICATE(sk_X509_value(signed_data(message)->cert, (int)index));
}

bool crypto_message_has_payload(const crypto_message *message)
{
    const PKCS7 *content = signed_data(message)->contents;

    if (sk_X509_CRL_num(signed_data(message)->crl) > 0)
        return true;
    if (content == NULL || content->d.ptr == NULL)
        return false;
    return !PKCS7_type_is_data(content) || ASN1_STRING_length(content->d.data) != 0;
}

static hash_id hash_of_algorithm(const X509_ALGOR *algorithm)
{
    const char *name = OBJ_nid2ln(OBJ_obj2nid(algorithm->algorithm));

    return name != NULL ? hash_of_name(name) : HASH_COUNT;
}

static const char *name_of_algorithm(const X509_ALGOR *algorithm)
{
    const int number = OBJ_obj2nid(algorithm->algorithm);

    return number != NID_undef ? OBJ_nid2sn(number) : "an unknown hash";
}

static pegate_bytes indirect_data(const PKCS7 *message)
{
    const PKCS7 *content = message->d.sign->contents;
    char oid[64];

    if (content == NULL || OBJ_obj2txt(oid, sizeof oid, content->type, 1) <= 0 ||
        strcmp(oid, indirect_data_oid) != 0 || content->d.other == NULL ||
        content->d.other->type != V_ASN1_SEQUENCE)
        return (pegate_bytes){ NULL, 0 };
    const ASN1_STRING *der = content->d.other->value.sequence;
    return (pegate_bytes){ ASN1_STRING_get0_data(der), (size_t)ASN1_STRING_length(der) };
}

/* The content is a description of the file, and then its digest. Firmware takes the last bytes. */
static void read_signed_digest(signature_claims *claims)
{
    pegate_bytes rest = der_first(claims->content).contents;
    const X509_ALGOR *algorithm = NULL;
    const ASN1_OCTET_STRING *value = NULL;

    if (claims->content.data == NULL || der_take(&rest).tag != DER_SEQUENCE)
        return;
    X509_SIG *info = rest.size != 0 ? d2i_X509_SIG(NULL, &rest.data, der_limit(rest)) : NULL;
    if (info == NULL)
        return;
    X509_SIG_get0(info, &algorithm, &value);
    const size_t size = (size_t)ASN1_STRING_length(value);

    claims->hash = hash_of_algorithm(algorithm);
    claims->file_hash_name = name_of_algorithm(algorithm);
    if (claims->hash != HASH_COUNT && size != 0 && size <= sizeof claims->digest.bytes &&
        memcmp(ASN1_STRING_get0_data(value), &claims->content.data[claims->content.size - size],
               size) == 0) {
        memcpy(claims->digest.bytes, ASN1_STRING_get0_data(value), size);
        claims->digest.size = size;
    }
    X509_SIG_free(info);
}

static PKCS7_SIGNER_INFO *signer_info(PKCS7 *message)
{
    return sk_PKCS7_SIGNER_INFO_value(PKCS7_get_signer_info(message), 0);
}

static bool lists_other_hash(const PKCS7 *message)
{
    for (int i = 0; i < sk_X509_ALGOR_num(message->d.sign->md_algs); i++) {
        const X509_ALGOR *algorithm = sk_X509_ALGOR_value(message->d.sign->md_algs, i);

        if (hash_of_algorithm(algorithm) == HASH_COUNT &&
            OBJ_obj2nid(algorithm->algorithm) != NID_md5)
            return true;
    }
    return false;
}

signature_claims crypto_claims(crypto_message *message)
{
    const PKCS7_SIGNED *data = signed_data(message);
    signature_claims claims = { .signer_count =
                                    count_of_stack(sk_PKCS7_SIGNER_INFO_num(data->signer_info)),
                                .signer_hash = HASH_COUNT,
                                .listed_hashes = count_of_stack(sk_X509_ALGOR_num(data->md_algs)),
                                .hash = HASH_COUNT,
                                .content = indirect_data(AS_PKCS7(message)) };

    if (claims.signer_count == 1) {
        const PKCS7_SIGNER_INFO *info = signer_info(AS_PKCS7(message));

        claims.signer = AS_CERTIFICATE(X509_find_by_issuer_and_serial(
            data->cert, info->issuer_and_serial->issuer, info->issuer_and_serial->serial));
        claims.signer_hash = hash_of_algorithm(info->digest_alg);
        claims.signer_hash_name = name_of_algorithm(info->digest_alg);
    }
    claims.lists_other_hash = lists_other_hash(AS_PKCS7(message));
    read_signed_digest(&claims);
    ERR_clear_error();
    return claims;
}

/* The steps of PKCS7_verify, which itself leaks memory on a message with an unknown hash. */
match crypto_signature_is_valid(crypto_message *message, const signature_claims *claims)
{
    PKCS7 *pkcs7 = AS_PKCS7(message);
    const pegate_bytes content = der_first(claims->content).contents;
    BIO *data = content.size != 0 ? BIO_new_mem_buf(content.data, (int)content.size) : NULL;
    BIO *hashing = data != NULL ? PKCS7_dataInit(pkcs7, data) : NULL;
    match answer = MATCH_UNKNOWN;
    uint8_t passing[4096];

    while (hashing != NULL && BIO_read(hashing, passing, sizeof passing) > 0)
        continue;
    if (hashing != NULL && crypto_key_is_usable(claims->signer)) {
        const int result =
            PKCS7_signatureVerify(hashing, pkcs7, signer_info(pkcs7), AS_X509(claims->signer));
        answer = result == 1 ? MATCH_YES : MATCH_NO;
    }
    BIO_free_all(hashing != NULL ? hashing : data);
    ERR_clear_error();
    return answer;
}
