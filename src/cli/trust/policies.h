/* The two ways of deciding on a file. */
#ifndef PEGATE_CLI_TRUST_POLICIES_H
#define PEGATE_CLI_TRUST_POLICIES_H

#include "cli/trust/verdict.h"

void decide_as_firmware(file_verdict *verdict);
void decide_as_shim(file_verdict *verdict);

/*
 * For a file that decide_as_firmware denied: whether every firmware does. Where pegate is stricter
 * than some, that firmware may start the file, and what happens then is not known.
 */
bool firmware_surely_denies(const file_verdict *verdict);

/* Counts the entries of the lists that deny which shim never reads: it knows few kinds of hash. */
size_t revocations_that_shim_ignores(const key_ring *ring);

#endif
