/* What is found out about one file: each of its signatures, and the answer. */
#ifndef PEGATE_CLI_TRUST_VERDICT_H
#define PEGATE_CLI_TRUST_VERDICT_H

#include "cli/trust/lineage.h"
#include "cli/trust/reasons.h"

/* Real files have one or two. */
enum { MOST_SIGNATURES = 64, REASON_SIZE = 1024 };

/* The steps of verifying a signature, in order. */
typedef enum {
    STEP_FORMAT,
    STEP_DIGEST,
    STEP_SIGNATURE,
    STEP_CHAIN,
    STEP_REVOCATION,
    STEP_NONE
} verify_step;

typedef struct {
    pegate_certificate entry;
    pegate_bytes der;        /* empty if the entry is of a type that holds no PKCS#7 */
    crypto_message *message; /* NULL if that does not parse */
    signature_claims claims;
    match is_valid; /* for the key of the signer that it names */
    signer_lineage lineage;
    verify_step failed;
    char reason[REASON_SIZE / 2];   /* for that step */
    char missing_issuer[NAME_SIZE]; /* if no trusted certificate was found */
    bool has_barred_entry;          /* one was found, and the loader does not admit by it */
    bool has_rare_algorithm;        /* so that some loaders take it */
} image_signature;

/* Who judges a file, and as what. */
typedef enum {
    ROLE_FIRMWARE,
    ROLE_UNVERIFIED,   /* the kernel inside an image that the firmware admitted */
    ROLE_SECOND_STAGE, /* shim starts it */
    ROLE_THROUGH_SHIM, /* a later stage asks shim about it, as GRUB does about a kernel */
    ROLE_INNER_KERNEL, /* the kernel inside an image that shim admitted */
    ROLE_DATA_FILE,    /* shim reads its revocations or certificates */
    ROLE_SHIM_ITSELF
} image_role;

typedef struct {
    const pegate_image *image;
    const key_ring *ring;
    image_role role;
    digest_value digests[HASH_COUNT];
    uint32_t digest_flags;
    bool lacks_digest;
    image_signature signatures[MOST_SIGNATURES];
    size_t count;
    size_t key_budget; /* what is left of it */

    bool admitted, denied; /* a denial stands, whatever admits the file */
    reason_code code;
    char reason[REASON_SIZE];
    const char *source;     /* the file or variable whose entry or level decided, or NULL */
    const key_store *store; /* with `entry`: what decided, if an entry did */
    const key_entry *entry;
    file_error error; /* the first; its severity is EXIT_FINE if there is none */
} file_verdict;

/* The file's digest. Its size is 0 if it has none, which then denies the file. */
const digest_value *verdict_digest(file_verdict *verdict, hash_id hash);

/* Whether its sections or its certificate table end past the end of the file. */
bool verdict_file_is_cut_short(const file_verdict *verdict);

/* The first denial decides; without one, the first admission does. */
void verdict_admit(file_verdict *verdict, const key_store *store, const key_entry *entry);
void verdict_forbid(file_verdict *verdict, const key_store *store, const key_entry *entry);
PRINTF_LIKE(3) void verdict_deny(file_verdict *verdict, reason_code code, const char *format, ...);

/* Admits a file that needs no entry. */
void verdict_waive(file_verdict *verdict, reason_code code, const char *why);

/* Denies the file unless the revocation is a sure no. */
void verdict_apply_revocation(file_verdict *verdict, revocation found);

/* Denies the file because a part of it could not be read, or passes a limit. */
void verdict_fail(file_verdict *verdict, const file_error *error);

/* Admits or forbids the file if `store` has its digest. */
void verdict_admit_by_hash(file_verdict *verdict, const key_store *store, hash_id hash);
void verdict_forbid_by_hash(file_verdict *verdict, const key_store *store, hash_id hash);

/* Denies the file if that loader's profile says that it refuses it, or that it is unsafe to map. */
void verdict_ask_loader(file_verdict *verdict, pegate_profile profile);

/* Denies a file that nothing has decided on, and says what is missing. */
void verdict_conclude(file_verdict *verdict);

#endif
