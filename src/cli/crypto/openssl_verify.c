/* An Authenticode signature, checked as UEFI firmware checks it against db. */
#include "cli/crypto/crypto.h"
#include "cli/run/errors.h"

#include <limits.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/pkcs7.h>
#include <openssl/x509v3.h>

static const char indirect_data_oid[] = "1.3.6.1.4.1.311.2.1.4";

static X509_STORE *trusted;

static bool add_trusted(X509 *certificate)
{
    if (trusted == NULL && (trusted = X509_STORE_new()) != NULL) {
        /* Any certificate in db ends a chain, root or not, and firmware has no trusted clock. */
        X509_STORE_set_flags(trusted, X509_V_FLAG_PARTIAL_CHAIN | X509_V_FLAG_NO_CHECK_TIME);
        X509_STORE_set_purpose(trusted, X509_PURPOSE_ANY);
    }
    const bool added =
        trusted != NULL && certificate != NULL && X509_STORE_add_cert(trusted, certificate) == 1;
    X509_free(certificate);
    return added;
}

bool crypto_trust(pegate_bytes file)
{
    const uint8_t *der = file.data;
    size_t count = 0;

    if (file.size == 0 || file.size > INT_MAX)
        return false;
    BIO *pem = BIO_new_mem_buf(file.data, (int)file.size);
    while (pem != NULL && add_trusted(PEM_read_bio_X509(pem, NULL, NULL, NULL)))
        count++;
    BIO_free(pem);
    while (add_trusted(d2i_X509(NULL, &der, (long)(&file.data[file.size] - der))))
        count++;
    return count > 0;
}

void crypto_finish(cli_run *run)
{
    (void)run;
    X509_STORE_free(trusted);
    trusted = NULL;
}

/* Splits a DER SEQUENCE off the front of `rest`. Returns its contents, or nothing. */
static pegate_bytes take_sequence(pegate_bytes *rest)
{
    const uint8_t *contents = rest->data;
    long length = 0;
    int tag = 0;
    int class = 0;

    if (rest->size == 0 ||
        ASN1_get_object(&contents, &length, &tag, &class, (long)rest->size) != V_ASN1_CONSTRUCTED ||
        tag != V_ASN1_SEQUENCE)
        return *rest = (pegate_bytes){ NULL, 0 };
    *rest =
        (pegate_bytes){ &contents[length], rest->size - (size_t)(&contents[length] - rest->data) };
    return (pegate_bytes){ contents, (size_t)length };
}

/* What the signer signed: the inside of SpcIndirectDataContent. Empty if this is something else. */
static pegate_bytes signed_content(const PKCS7 *message)
{
    char oid[64];

    if (message == NULL || !PKCS7_type_is_signed(message) || message->d.sign == NULL ||
        message->d.sign->contents == NULL)
        return (pegate_bytes){ NULL, 0 };
    const PKCS7 *content = message->d.sign->contents;
    if (OBJ_obj2txt(oid, sizeof oid, content->type, 1) <= 0 ||
        strcmp(oid, indirect_data_oid) != 0 || content->d.other == NULL ||
        content->d.other->type != V_ASN1_SEQUENCE)
        return (pegate_bytes){ NULL, 0 };
    const ASN1_STRING *der = content->d.other->value.sequence;
    pegate_bytes whole = { ASN1_STRING_get0_data(der), (size_t)ASN1_STRING_length(der) };
    return take_sequence(&whole);
}

/* The content is a description of the file, and then its digest. */
static bool read_signed_digest(pegate_bytes content, signature_report *report)
{
    const X509_ALGOR *algorithm = NULL;
    const ASN1_OCTET_STRING *value = NULL;

    (void)take_sequence(&content);
    X509_SIG *info =
        content.size != 0 ? d2i_X509_SIG(NULL, &content.data, (long)content.size) : NULL;
    if (info == NULL)
        return false;
    X509_SIG_get0(info, &algorithm, &value);
    const char *name = OBJ_nid2ln(OBJ_obj2nid(algorithm->algorithm));
    const size_t size = (size_t)ASN1_STRING_length(value);

    report->hash = name != NULL ? hash_of_name(name) : HASH_COUNT;
    if (report->hash != HASH_COUNT && size != 0 && size <= sizeof report->signed_digest.bytes) {
        memcpy(report->signed_digest.bytes, ASN1_STRING_get0_data(value), size);
        report->signed_digest.size = size;
    }
    X509_SIG_free(info);
    return report->signed_digest.size != 0;
}

static void name_text(const X509_NAME *name, char *text, size_t capacity)
{
    BIO *memory = BIO_new(BIO_s_mem());
    const unsigned long flags = XN_FLAG_SEP_CPLUS_SPC | ASN1_STRFLGS_UTF8_CONVERT |
                                ASN1_STRFLGS_ESC_2253 | ASN1_STRFLGS_ESC_CTRL;
    const int size = memory != NULL && X509_NAME_print_ex(memory, name, 0, flags) > 0
                         ? BIO_read(memory, text, (int)capacity - 1)
                         : 0;

    text[size > 0 ? size : 0] = '\0';
    BIO_free(memory);
}

/* Authenticode has exactly one signer, whose certificate the message holds and goes on owning. */
static X509 *only_signer(PKCS7 *message, signature_report *report)
{
    STACK_OF(X509) *signers = PKCS7_get0_signers(message, NULL, 0);
    X509 *signer = sk_X509_num(signers) == 1 ? sk_X509_value(signers, 0) : NULL;

    sk_X509_free(signers);
    if (signer != NULL) {
        name_text(X509_get_subject_name(signer), report->signer, sizeof report->signer);
        name_text(X509_get_issuer_name(signer), report->issuer, sizeof report->issuer);
    }
    return signer;
}

/* The steps of PKCS7_verify, which itself leaks memory on a message with an unknown hash. */
static bool signature_is_valid(PKCS7 *message, X509 *signer, pegate_bytes content)
{
    PKCS7_SIGNER_INFO *info = sk_PKCS7_SIGNER_INFO_value(PKCS7_get_signer_info(message), 0);
    BIO *data = BIO_new_mem_buf(content.data, (int)content.size);
    BIO *hashing = data != NULL ? PKCS7_dataInit(message, data) : NULL;
    uint8_t passing[4096];

    while (hashing != NULL && BIO_read(hashing, passing, sizeof passing) > 0)
        continue;
    const bool valid =
        hashing != NULL && PKCS7_signatureVerify(hashing, message, info, signer) == 1;

    BIO_free_all(hashing != NULL ? hashing : data);
    return valid;
}

static bool chains_to_trust(const PKCS7 *message, X509 *signer)
{
    X509_STORE_CTX *context = X509_STORE_CTX_new();
    const bool chains = context != NULL &&
                        X509_STORE_CTX_init(context, trusted, signer, message->d.sign->cert) == 1 &&
                        X509_verify_cert(context) == 1;

    X509_STORE_CTX_free(context);
    return chains;
}

static verify_step first_failing_step(cli_run *run, PKCS7 *message, digest_value *digests,
                                      signature_report *report)
{
    const pegate_bytes content = signed_content(message);

    report->reason = "it is not an Authenticode signature by one signer with SHA-1 or SHA-2";
    X509 *signer = content.size != 0 ? only_signer(message, report) : NULL;
    if (signer == NULL || !read_signed_digest(content, report))
        return STEP_FORMAT;

    digest_value *digest = &digests[report->hash];
    report->reason = "the digest in the signature does not match the file";
    /* After an error there is no digest, and no use in trying again for each signature. */
    if (digest->size == 0 && file_is_sound(run))
        (void)crypto_digest(run, report->hash, 0, digest);
    if (digest->size != report->signed_digest.size ||
        memcmp(digest->bytes, report->signed_digest.bytes, digest->size) != 0)
        return STEP_DIGEST;

    report->reason = "the signature is not valid for the signer's key";
    if (!signature_is_valid(message, signer, content))
        return STEP_SIGNATURE;

    report->reason = "the signer does not chain to a trusted certificate";
    if (!chains_to_trust(message, signer))
        return STEP_CHAIN;

    report->reason = "the digest matches, the signature is valid and the signer is trusted";
    return STEP_NONE;
}

void crypto_verify(cli_run *run, pegate_bytes signature, digest_value digests[HASH_COUNT],
                   signature_report *report)
{
    PKCS7 *message = signature.size != 0 && signature.size <= INT_MAX
                         ? d2i_PKCS7(NULL, &signature.data, (long)signature.size)
                         : NULL;

    *report = (signature_report){ .failed = STEP_FORMAT };
    report->failed = first_failing_step(run, message, digests, report);
    PKCS7_free(message);
    ERR_clear_error();
}
