/* What the harnesses of `pegate verify` share: the files of corpus/trust, and a silent run. */
#ifndef FUZZ_TRUST_FIXTURES_H
#define FUZZ_TRUST_FIXTURES_H

#include "cli/keys/key_ring.h"
#undef COUNT_OF /* harness.h has the same */
#include "support/harness.h"

/*
 * The path of a file that scripts/make-seeds --trust has written. A fuzzer that has left the source
 * tree, as on OSS-Fuzz, finds the folder `trust` beside itself. The path lasts until the next call.
 */
const char *fixture_path(const char *name);

/* A new run whose complaints go nowhere. Call it before any cryptography. */
cli_run *silent_run(void);

/* The caller frees its data. */
owned_bytes read_fixture(const char *name);

/* Adds a key file to a store as the command does, and returns whether it was accepted. */
bool read_keys(key_store *store, pegate_bytes file);

#endif
