/* What is found out about one file: each of its signatures, and the answer. */
#ifndef PEGATE_CLI_COMMANDS_VERIFY_VERDICT_H
#define PEGATE_CLI_COMMANDS_VERIFY_VERDICT_H

#include "cli/keys/key_ring.h"

/* Real files have one or two. Each costs public-key operations of the file's own choosing. */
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
    bool is_for_shim; /* which trusts what an entry issued even if the entry is no CA */
    verify_step failed;
    char reason[PEGATE_TEXT_SIZE];  /* for that step */
    char missing_issuer[NAME_SIZE]; /* if no trusted certificate was found */
} image_signature;

typedef struct {
    cli_run *run;
    const key_ring *ring;
    bool is_second_stage; /* which shim judges, and not the firmware */
    digest_value digests[HASH_COUNT];
    uint32_t digest_flags;
    image_signature signatures[MOST_SIGNATURES];
    size_t count;

    bool admitted, denied; /* a denial stands, whatever admits the file */
    char reason[REASON_SIZE];
    const key_store *store; /* with `entry`: what decided, if an entry did */
    const key_entry *entry;
} file_verdict;

/* The file's digest. Its size is 0 if it has none, which is then an error of the file. */
const digest_value *verdict_digest(file_verdict *verdict, hash_id hash);

/* The first denial decides; without one, the first admission does. */
void verdict_admit(file_verdict *verdict, const key_store *store, const key_entry *entry);
void verdict_forbid(file_verdict *verdict, const key_store *store, const key_entry *entry);
PRINTF_LIKE(2) void verdict_deny(file_verdict *verdict, const char *format, ...);

/* Admits or forbids the file if `store` has its digest. */
void verdict_admit_by_hash(file_verdict *verdict, const key_store *store, hash_id hash);
void verdict_forbid_by_hash(file_verdict *verdict, const key_store *store, hash_id hash);

/* Denies the file if that loader's profile says that it refuses it, or that it is unsafe to map. */
void verdict_ask_loader(file_verdict *verdict, pegate_profile profile);

/* Denies a file that nothing has decided on, and says what is missing. */
void verdict_conclude(file_verdict *verdict);

#endif
