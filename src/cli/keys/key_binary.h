/* The binary forms of a key file: DER, PKCS#7, signature lists, signed updates and variables. */
#ifndef PEGATE_CLI_KEYS_KEY_BINARY_H
#define PEGATE_CLI_KEYS_KEY_BINARY_H

#include "cli/keys/key_store.h"

/* One file on its way into a store. */
typedef struct {
    key_store *store;
    const char *source;
    size_t entries;       /* seen so far */
    size_t unknown_types; /* of those */
    char problem[200];    /* after a function has returned false */
} key_reading;

PRINTF_LIKE(2) bool key_problem(key_reading *reading, const char *format, ...);

/* Whichever form the bytes have. All of them must be sound. */
bool key_read_binary(key_reading *reading, pegate_bytes bytes);

/* One certificate in DER. What follows it is left in `rest`. */
bool key_read_certificate(key_reading *reading, pegate_bytes *rest);

#endif
