/* Links between certificates, and whole chains. */
#include "cli/crypto/openssl_types.h"

match crypto_names_issuer(crypto_certificate *subject, crypto_certificate *issuer)
{
    enum { CANNOT_COMPARE = -2 };
    const int order = X509_NAME_cmp(X509_get_issuer_name(AS_X509(subject)),
                                    X509_get_subject_name(AS_X509(issuer)));

    if (order == 0)
        return MATCH_YES;
    /* Before version 3 the result is any difference, so -2 is no error. */
    return OPENSSL_VERSION_NUMBER >= 0x30000000 && order == CANNOT_COMPARE ? MATCH_UNKNOWN
                                                                           : MATCH_NO;
}

/* OpenSSL also answers "bad signature" when it lacks the hash, or its policy bans the pair. */
static bool can_verify_with(EVP_PKEY *key, int hash_nid)
{
    const EVP_MD *hash = EVP_get_digestbynid(hash_nid);
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    const bool can = context != NULL && (hash != NULL || hash_nid == NID_undef) &&
                     EVP_DigestVerifyInit(context, NULL, hash, NULL, key) == 1;

    EVP_MD_CTX_free(context);
    return can;
}

static match try_signature(X509 *subject, EVP_PKEY *key)
{
    int hash_nid = NID_undef;
    int key_nid = NID_undef;

    if (key == NULL ||
        OBJ_find_sigid_algs(X509_get_signature_nid(subject), &hash_nid, &key_nid) != 1)
        return MATCH_UNKNOWN;
    const int result = X509_verify(subject, key);
    if (result == 1)
        return MATCH_YES;
    /* A key of another algorithm did not make the signature. A plain RSA key can make PSS. */
    if (key_nid != NID_rsassaPss && EVP_PKEY_type(key_nid) != EVP_PKEY_base_id(key))
        return MATCH_NO;
    return result == 0 && can_verify_with(key, hash_nid) ? MATCH_NO : MATCH_UNKNOWN;
}

match crypto_is_signed_by(crypto_certificate *subject, crypto_certificate *issuer)
{
    const match answer = try_signature(AS_X509(subject), key_of(issuer));

    ERR_clear_error();
    return answer;
}

static const char *other_signature(const X509 *certificate)
{
    static const int usual[] = {
        NID_md5WithRSAEncryption,    NID_sha1WithRSAEncryption,   NID_sha1WithRSA,
        NID_sha256WithRSAEncryption, NID_sha384WithRSAEncryption, NID_sha512WithRSAEncryption
    };
    const int algorithm = X509_get_signature_nid(certificate);

    for (size_t i = 0; i < COUNT_OF(usual); i++)
        if (algorithm == usual[i])
            return NULL;
    return OBJ_nid2ln(algorithm);
}

static chain_answer describe_chain(STACK_OF(X509) * chain)
{
    chain_answer answer = { .holds = MATCH_YES };

    for (int i = 0; i < sk_X509_num(chain); i++) {
        if (answer.other_key == NULL)
            answer.other_key = crypto_other_key(AS_CERTIFICATE(sk_X509_value(chain, i)));
        /* Nothing checks the signature on the anchor itself. */
        if (answer.other_signature == NULL && i + 1 < sk_X509_num(chain))
            answer.other_signature = other_signature(sk_X509_value(chain, i));
    }
    return answer;
}

/* OpenSSL's callback for each step of a chain. The anchor is the chain's last certificate. */
static int pardon_anchor_that_is_no_ca(int sound, X509_STORE_CTX *context)
{
    const int last = sk_X509_num(X509_STORE_CTX_get0_chain(context)) - 1;

    return sound || (X509_STORE_CTX_get_error(context) == X509_V_ERR_INVALID_CA &&
                     X509_STORE_CTX_get_error_depth(context) == last);
}

static const char *fault_of_chain(int error)
{
    static const char no_way[] = "the certificates that the signature carries do not lead to it";
    static const struct {
        int error;
        const char *fault;
    } faults[] = {
        { X509_V_ERR_INVALID_CA, "a certificate that issued another is not marked as a CA" },
        { X509_V_ERR_KEYUSAGE_NO_CERTSIGN, "an issuer's key usage does not allow it to issue" },
        { X509_V_ERR_PATH_LENGTH_EXCEEDED, "the chain is longer than a CA's path length allows" },
        { X509_V_ERR_UNHANDLED_CRITICAL_EXTENSION,
          "a certificate of the chain has an unknown critical extension" },
        { X509_V_ERR_CERT_SIGNATURE_FAILURE,
          "the signature carries a certificate with an issuer's name and another key" },
        { X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT, no_way },
        { X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY, no_way },
        { X509_V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT, no_way },
        { X509_V_ERR_SELF_SIGNED_CERT_IN_CHAIN, no_way },
    };

    for (size_t i = 0; i < COUNT_OF(faults); i++)
        if (faults[i].error == error)
            return faults[i].fault;
    return X509_verify_cert_error_string(error);
}

/* One anchor at a time, as in firmware. A store of several would try only one of each subject. */
chain_answer crypto_chain_to(crypto_message *message, crypto_certificate *signer,
                             crypto_certificate *anchor, bool anchor_may_be_no_ca)
{
    X509_STORE *store = X509_STORE_new();
    X509_STORE_CTX *context = X509_STORE_CTX_new();

    if (store != NULL && anchor_may_be_no_ca)
        X509_STORE_set_verify_cb(store, pardon_anchor_that_is_no_ca);
    const bool is_ready =
        store != NULL && context != NULL && X509_STORE_add_cert(store, AS_X509(anchor)) == 1 &&
        X509_STORE_set_flags(store, X509_V_FLAG_PARTIAL_CHAIN | X509_V_FLAG_NO_CHECK_TIME) == 1 &&
        X509_STORE_set_purpose(store, X509_PURPOSE_ANY) == 1 &&
        X509_STORE_CTX_init(context, store, AS_X509(signer), AS_PKCS7(message)->d.sign->cert) == 1;
    const int result = is_ready ? X509_verify_cert(context) : -1;
    chain_answer answer = { .holds = MATCH_UNKNOWN };

    if (result == 1)
        answer = describe_chain(X509_STORE_CTX_get0_chain(context));
    else if (result == 0)
        answer = (chain_answer){ .holds = MATCH_NO,
                                 .fault = fault_of_chain(X509_STORE_CTX_get_error(context)) };
    X509_STORE_CTX_free(context);
    X509_STORE_free(store);
    ERR_clear_error();
    return answer;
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

crypto_certificate *crypto_highest_carried(crypto_message *message, crypto_certificate *signer)
{
    STACK_OF(X509) *carried = AS_PKCS7(message)->d.sign->cert;
    X509 *highest = AS_X509(signer);

    /* Certificates may issue each other in a ring. */
    for (int steps = 0; steps < sk_X509_num(carried); steps++) {
        X509 *issuer = issuer_among(carried, highest);

        if (issuer == NULL)
            break;
        highest = issuer;
    }
    ERR_clear_error();
    return AS_CERTIFICATE(highest);
}
