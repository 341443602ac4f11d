/* The steps that firmware and shim both take with a signature. */
#ifndef PEGATE_CLI_COMMANDS_VERIFY_SIGNATURES_H
#define PEGATE_CLI_COMMANDS_VERIFY_SIGNATURES_H

#include "cli/commands/verify/verdict.h"

/* Reads the certificate table into the verdict. A fault in it is an error of the file. */
void signatures_read(file_verdict *verdict);
void signatures_free(file_verdict *verdict);

/* Records the step that failed, and returns false. */
PRINTF_LIKE(3)
bool signature_fail(image_signature *signature, verify_step step, const char *format, ...);

/* Whether it starts as both loaders expect, who find its parts at fixed offsets, and has one
 * signer. */
bool signature_has_signer(const image_signature *signature);

/* Takes the steps up to the chain: the format, the file's digest, and the signer's key. */
bool signature_holds(file_verdict *verdict, image_signature *signature);

/* The first certificate of `store` that the signer chains to, or NULL. */
const key_entry *signature_anchor(const image_signature *signature, const key_store *store);

/*
 * Takes the step of the chain with one entry, and returns whether that admits the signature. It
 * fails the step if the chain needs an algorithm that firmware lacks.
 */
bool signature_is_admitted_by(image_signature *signature, const key_entry *entry);

#endif
