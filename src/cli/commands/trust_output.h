/* What verify and boot both write: certificates, and the entries that decide. */
#ifndef PEGATE_CLI_COMMANDS_TRUST_OUTPUT_H
#define PEGATE_CLI_COMMANDS_TRUST_OUTPUT_H

#include "cli/keys/key_store.h"
#include "cli/output/emit.h"

void emit_digest(emitter *emit, hash_id hash, const digest_value *digest);
void emit_signer(emitter *emit, const crypto_certificate *signer);
void emit_entry(emitter *emit, const char *key, const char *list, const key_entry *entry);

/* `text` may come from a file. */
void print_line(output *out, const char *start, const char *text);

#endif
