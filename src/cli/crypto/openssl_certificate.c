/* X.509 certificates and their chains. */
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
    X509 *certificate = d2i_X509(NULL, &next, der_limit(*rest));

    if (certificate != NULL)
        move_to(rest, next);
    ERR_clear_error();
    return AS_CERTIFICATE(certificate);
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

/* OpenSSL keeps that part as it was read, and writes it back unchanged. */
digest_value crypto_certificate_hash(crypto_certificate *certificate, hash_id hash)
{
    digest_value value = { .size = 0 };
    uint8_t *der = NULL;
    const int der_size = i2d_X509(AS_X509(certificate), &der);
    pegate_bytes whole = { der, der_size > 0 ? (size_t)der_size : 0 };
    const pegate_bytes fields = take_sequence(&whole);
    pegate_bytes rest = fields;
    unsigned size = 0;

    if (take_sequence(&rest).size != 0 &&
        EVP_Digest(fields.data, fields.size - rest.size, value.bytes, &size,
                   EVP_get_digestbyname(hash_name(hash)), NULL) == 1)
        value.size = size;
    OPENSSL_free(der);
    return value;
}

bool crypto_is_for_modules(crypto_certificate *certificate)
{
    EXTENDED_KEY_USAGE *usages =
        X509_get_ext_d2i(AS_X509(certificate), NID_ext_key_usage, NULL, NULL);
    char oid[64];
    bool found = false;

    for (int i = 0; i < sk_ASN1_OBJECT_num(usages); i++)
        found = found || (OBJ_obj2txt(oid, sizeof oid, sk_ASN1_OBJECT_value(usages, i), 1) > 0 &&
                          strcmp(oid, module_signing_oid) == 0);
    EXTENDED_KEY_USAGE_free(usages);
    return found;
}

static bool copy_chain(X509_STORE_CTX *context, certificate_chain *chain)
{
    STACK_OF(X509) *found = X509_STORE_CTX_get0_chain(context);

    chain->length = 0;
    for (int i = 0; i < sk_X509_num(found) && i < LONGEST_CHAIN; i++)
        chain->certificates[chain->length++] = AS_CERTIFICATE(sk_X509_value(found, i));
    return sk_X509_num(found) <= LONGEST_CHAIN;
}

/* OpenSSL's callback for each step of a chain. The anchor is the chain's last certificate. */
static int pardon_anchor_that_is_no_ca(int sound, X509_STORE_CTX *context)
{
    const int last = sk_X509_num(X509_STORE_CTX_get0_chain(context)) - 1;

    return sound || (X509_STORE_CTX_get_error(context) == X509_V_ERR_INVALID_CA &&
                     X509_STORE_CTX_get_error_depth(context) == last);
}

/* One anchor at a time, as in firmware. A store of several would try only one of each subject. */
bool crypto_chains_to(crypto_message *message, crypto_certificate *signer,
                      crypto_certificate *anchor, bool anchor_may_be_no_ca,
                      certificate_chain *chain)
{
    X509_STORE *store = X509_STORE_new();
    X509_STORE_CTX *context = X509_STORE_CTX_new();

    if (store != NULL && anchor_may_be_no_ca)
        X509_STORE_set_verify_cb(store, pardon_anchor_that_is_no_ca);
    const bool chains =
        store != NULL && context != NULL && X509_STORE_add_cert(store, AS_X509(anchor)) == 1 &&
        X509_STORE_set_flags(store, X509_V_FLAG_PARTIAL_CHAIN | X509_V_FLAG_NO_CHECK_TIME) == 1 &&
        X509_STORE_set_purpose(store, X509_PURPOSE_ANY) == 1 &&
        X509_STORE_CTX_init(context, store, AS_X509(signer), AS_PKCS7(message)->d.sign->cert) ==
            1 &&
        X509_verify_cert(context) == 1 && copy_chain(context, chain);

    X509_STORE_CTX_free(context);
    X509_STORE_free(store);
    ERR_clear_error();
    return chains;
}

static X509 *issuer_among(STACK_OF(X509) * candidates, X509 *subject)
{
    if (X509_check_issued(subject, subject) == X509_V_OK)
        return NULL;
    for (int i = 0; i < sk_X509_num(candidates); i++)
        if (X509_check_issued(sk_X509_value(candidates, i), subject) == X509_V_OK)
            return sk_X509_value(candidates, i);
    return NULL;
}

certificate_chain crypto_own_chain(crypto_message *message, crypto_certificate *signer)
{
    certificate_chain chain = { .length = 0 };

    for (X509 *next = AS_X509(signer); next != NULL && chain.length < LONGEST_CHAIN;
         next = issuer_among(AS_PKCS7(message)->d.sign->cert, next))
        chain.certificates[chain.length++] = AS_CERTIFICATE(next);
    ERR_clear_error();
    return chain;
}

const char *crypto_other_key(const certificate_chain *chain)
{
    for (size_t i = 0; i < chain->length; i++) {
        EVP_PKEY *key = X509_get0_pubkey(AS_X509(chain->certificates[i]));
        const int kind = key != NULL ? EVP_PKEY_base_id(key) : NID_undef;

        if (kind != EVP_PKEY_RSA)
            return kind == EVP_PKEY_EC ? "ECDSA" : OBJ_nid2ln(kind);
    }
    return NULL;
}

static bool is_usual_signature(int algorithm)
{
    static const int usual[] = {
        NID_md5WithRSAEncryption,    NID_sha1WithRSAEncryption,   NID_sha1WithRSA,
        NID_sha256WithRSAEncryption, NID_sha384WithRSAEncryption, NID_sha512WithRSAEncryption
    };

    for (size_t i = 0; i < COUNT_OF(usual); i++)
        if (algorithm == usual[i])
            return true;
    return false;
}

/* Nothing checks the signature on the anchor itself. */
const char *crypto_other_signature(const certificate_chain *chain)
{
    for (size_t i = 0; i + 1 < chain->length; i++) {
        const int algorithm = X509_get_signature_nid(AS_X509(chain->certificates[i]));

        if (!is_usual_signature(algorithm))
            return OBJ_nid2ln(algorithm);
    }
    return NULL;
}
