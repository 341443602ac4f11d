/* Finds the signatures that a signature carries among its unsigned attributes. */
#ifndef PEGATE_CLI_INPUT_NESTED_SIGNATURES_H
#define PEGATE_CLI_INPUT_NESTED_SIGNATURES_H

#include <pegate/pegate.h>

/* Real files have one or two. Any beyond these go unlisted. */
enum { MOST_NESTED_SIGNATURES = 16 };

typedef struct {
    pegate_bytes der[MOST_NESTED_SIGNATURES]; /* views of the file */
    size_t count;
} nested_signatures;

/* Those in one entry of the certificate table, at any depth. They are not verified. */
nested_signatures find_nested_signatures(const pegate_certificate *entry);

#endif
