/* The stable codes of verdicts and of a boot's stages. */
#ifndef PEGATE_CLI_TRUST_REASONS_H
#define PEGATE_CLI_TRUST_REASONS_H

typedef enum {
#define REASON(name, id, remedy) REASON_##name,
#include "cli/trust/reasons.def"
#undef REASON
    REASON_COUNT
} reason_code;

typedef struct {
    const char *id;
    const char *remedy; /* empty if there is nothing to do */
} reason_words;

extern const reason_words reason_table[REASON_COUNT];

#endif
