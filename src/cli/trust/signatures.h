/* The steps that firmware and shim both take with a signature. */
#ifndef PEGATE_CLI_TRUST_SIGNATURES_H
#define PEGATE_CLI_TRUST_SIGNATURES_H

#include "cli/trust/verdict.h"

/* Limits on one file, all far above what real ones need. Past any of them it is denied. */
enum {
    LARGEST_SIGNATURE = 4 + 0xffff, /* the loaders read only a two-byte length */
    MOST_SIGNATURE_BYTES = 1 << 20,
    MOST_CERTIFICATES = 64, /* in a signature */
    MOST_LISTED_HASHES = 16
};

/* Reads the certificate table into the verdict, and traces each signer. A fault denies the file. */
void signatures_read(file_verdict *verdict);

/* Records the step that failed, and returns false. */
PRINTF_LIKE(3)
bool signature_fail(image_signature *signature, verify_step step, const char *format, ...);

/* Whether it starts as both loaders expect, who find its parts at fixed offsets, and has one
 * signer. */
bool signature_has_signer(const image_signature *signature);

/* Takes the steps up to the chain: the format, the file's digest, and the signer's key. */
bool signature_holds(file_verdict *verdict, image_signature *signature);

/* Fails the step of revocation, unless `found` is a sure no. Returns whether it is. */
bool signature_escapes(image_signature *signature, revocation found);

/* If the entry stands above the signer, no issuer is missing. Records why it admits nothing. */
void signature_note_barred_entry(image_signature *signature, const key_entry *entry,
                                 const char *why);

/*
 * Takes the step of the chain with one entry, and returns whether that admits the signature. It
 * fails the step if the chain needs an algorithm that firmware lacks.
 */
bool signature_is_admitted_by(file_verdict *verdict, image_signature *signature,
                              const key_entry *entry);

#endif
