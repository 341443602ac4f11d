/* The binary forms of a key file: DER, PKCS#7, signature lists, signed updates and variables. */
#ifndef PEGATE_CLI_KEYS_KEY_BINARY_H
#define PEGATE_CLI_KEYS_KEY_BINARY_H

#include "cli/keys/key_store.h"
#include "cli/run/run.h"

/* One file on its way into a store. */
typedef struct {
    key_store *store;
    const char *source;
    size_t entries;       /* seen so far */
    size_t unknown_types; /* of those */
    size_t undecodable;   /* of those: certificates, in a list that only admits */
    char problem[200];    /* after a function has returned false */
} key_reading;

/* Complains of the problem unless the reading was sound, and else warns of what it passed over. */
void key_reading_end(cli_run *run, const key_reading *reading, bool is_sound);

PRINTF_LIKE(2) bool key_problem(key_reading *reading, const char *format, ...);

/* Whichever form the bytes have. All of them must be sound. */
bool key_read_binary(key_reading *reading, pegate_bytes bytes);

/* One or more certificates and PKCS#7 bundles, and nothing else. */
bool key_read_der(key_reading *reading, pegate_bytes rest);

/* Signature lists and nothing else. `start` is their offset in the file, for messages. */
bool key_read_lists(key_reading *reading, pegate_bytes lists, size_t start);

/* One certificate in DER. What follows it is left in `rest`. */
bool key_read_certificate(key_reading *reading, pegate_bytes *rest);

#endif
