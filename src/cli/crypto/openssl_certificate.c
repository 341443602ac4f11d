/* One X.509 certificate, and its key. */
#include "cli/crypto/openssl_types.h"

static const char module_signing_oid[] = "1.3.6.1.4.1.2312.16.1.2";

size_t crypto_base64(const char group[4], uint8_t bytes[3])
{
    const size_t padding = group[3] != '=' ? 0 : group[2] != '=' ? 1 : 2;

    /* OpenSSL would read an = in any place as zeros. */
    if (memchr(group, '=', 4 - padding) != NULL ||
        EVP_DecodeBlock(bytes, (const uint8_t *)group, 4) != 3)
        return 0;
    return 3 - padding;
}

crypto_certificate *crypto_certificate_take(pegate_bytes *rest)
{
    const uint8_t *next = rest->data;
    X509 *certificate = rest->size != 0 ? d2i_X509(NULL, &next, der_limit(*rest)) : NULL;

    if (certificate != NULL)
        move_to(rest, next);
    ERR_clear_error();
    return AS_CERTIFICATE(certificate);
}

bool crypto_is_trust_settings(pegate_bytes bytes)
{
    const uint8_t *next = bytes.data;
    X509_CERT_AUX *settings = d2i_X509_CERT_AUX(NULL, &next, der_limit(bytes));
    const bool is_whole = settings != NULL && next == &bytes.data[bytes.size];

    X509_CERT_AUX_free(settings);
    ERR_clear_error();
    return is_whole;
}

crypto_certificate *crypto_certificate_keep(crypto_certificate *certificate)
{
    return X509_up_ref(AS_X509(certificate)) == 1 ? certificate : NULL;
}

void crypto_certificate_free(crypto_certificate *certificate)
{
    X509_free(AS_X509(certificate));
}

static void name_text(const X509_NAME *name, char text[NAME_SIZE])
{
    BIO *memory = BIO_new(BIO_s_mem());
    const unsigned long flags = XN_FLAG_SEP_CPLUS_SPC | ASN1_STRFLGS_UTF8_CONVERT |
                                ASN1_STRFLGS_ESC_2253 | ASN1_STRFLGS_ESC_CTRL;
    const int size = memory != NULL && X509_NAME_print_ex(memory, name, 0, flags) > 0
                         ? BIO_read(memory, text, NAME_SIZE - 1)
                         : 0;

    text[size > 0 ? size : 0] = '\0';
    BIO_free(memory);
}

void crypto_subject(const crypto_certificate *certificate, char name[NAME_SIZE])
{
    name_text(X509_get_subject_name((const X509 *)certificate), name);
}

void crypto_issuer(const crypto_certificate *certificate, char name[NAME_SIZE])
{
    name_text(X509_get_issuer_name((const X509 *)certificate), name);
}

digest_value crypto_fingerprint(const crypto_certificate *certificate)
{
    digest_value value = { .size = 0 };
    unsigned size = 0;

    if (X509_digest((const X509 *)certificate, EVP_sha256(), value.bytes, &size) == 1)
        value.size = size;
    return value;
}

/* OpenSSL keeps that part as it was read, and writes it back unchanged. */
digest_value crypto_certificate_hash(crypto_certificate *certificate, hash_id hash)
{
    digest_value value = { .size = 0 };
    uint8_t *der = NULL;
    const int der_size = i2d_X509(AS_X509(certificate), &der);
    const pegate_bytes whole = { der, der_size > 0 ? (size_t)der_size : 0 };
    const pegate_bytes part = der_first(der_first(whole).contents).whole;
    unsigned size = 0;

    if (part.size != 0 && EVP_Digest(part.data, part.size, value.bytes, &size,
                                     EVP_get_digestbyname(hash_name(hash)), NULL) == 1)
        value.size = size;
    OPENSSL_free(der);
    return value;
}

match crypto_is_for_modules(crypto_certificate *certificate)
{
    enum { NO_SUCH_EXTENSION = -1 };
    int found = 0;
    EXTENDED_KEY_USAGE *usages =
        X509_get_ext_d2i(AS_X509(certificate), NID_ext_key_usage, &found, NULL);
    match answer = usages != NULL || found == NO_SUCH_EXTENSION ? MATCH_NO : MATCH_UNKNOWN;
    char oid[64];

    for (int i = 0; answer == MATCH_NO && i < sk_ASN1_OBJECT_num(usages); i++) {
        if (OBJ_obj2txt(oid, sizeof oid, sk_ASN1_OBJECT_value(usages, i), 1) <= 0)
            answer = MATCH_UNKNOWN;
        else if (strcmp(oid, module_signing_oid) == 0)
            answer = MATCH_YES;
    }
    EXTENDED_KEY_USAGE_free(usages);
    ERR_clear_error();
    return answer;
}

bool crypto_key_is_usable(crypto_certificate *certificate)
{
    return key_of(certificate) != NULL;
}

static pegate_bytes key_bytes(crypto_certificate *certificate)
{
    const ASN1_BIT_STRING *bits = X509_get0_pubkey_bitstr(AS_X509(certificate));

    return (pegate_bytes){ ASN1_STRING_get0_data(bits), (size_t)ASN1_STRING_length(bits) };
}

bool crypto_key_is_quick(crypto_certificate *certificate)
{
    enum { LARGEST_MODULUS = 4096 / 8 + 1, LARGEST_EXPONENT = 4 }; /* in bytes of DER */
    pegate_bytes numbers = der_first(key_bytes(certificate)).contents;
    const der_value modulus = der_take(&numbers);
    const der_value exponent = der_take(&numbers);

    return crypto_other_key(certificate) == NULL && exponent.tag != 0 &&
           modulus.contents.size <= LARGEST_MODULUS && exponent.contents.size <= LARGEST_EXPONENT;
}

const char *crypto_other_key(crypto_certificate *certificate)
{
    const EVP_PKEY *key = key_of(certificate);
    const int kind = key != NULL ? EVP_PKEY_base_id(key) : NID_undef;

    if (kind == EVP_PKEY_RSA)
        return NULL;
    if (kind == NID_undef)
        return "an unknown algorithm";
    return kind == EVP_PKEY_EC ? "ECDSA" : OBJ_nid2ln(kind);
}

bool crypto_is_same_certificate(crypto_certificate *one, crypto_certificate *other)
{
    return X509_cmp(AS_X509(one), AS_X509(other)) == 0;
}

/* By value where both decode, since one key has many encodings. */
bool crypto_is_same_key(crypto_certificate *one, crypto_certificate *other)
{
    const EVP_PKEY *key = key_of(one);
    const EVP_PKEY *other_key = key_of(other);

    if (key == NULL || other_key == NULL)
        return ASN1_STRING_cmp(X509_get0_pubkey_bitstr(AS_X509(one)),
                               X509_get0_pubkey_bitstr(AS_X509(other))) == 0;
    const bool is_same = EVP_PKEY_eq(key, other_key) == 1;
    ERR_clear_error();
    return is_same;
}
