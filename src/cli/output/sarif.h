/* Findings as one SARIF 2.1.0 log, written as they come. */
#ifndef PEGATE_CLI_OUTPUT_SARIF_H
#define PEGATE_CLI_OUTPUT_SARIF_H

#include "cli/output/emit.h"

void sarif_begin(emitter *emit);

/* `turn` counts, from 1, the results of the same rule in the same file. */
void sarif_finding(emitter *emit, const char *path, const pegate_finding *finding, uint32_t turn,
                   const char *message);

/* A file that could not be judged is a result too, so that a gate cannot overlook it. */
void sarif_unreadable(emitter *emit, const char *path, uint32_t offset, uint32_t turn,
                      const char *message);
void sarif_end(emitter *emit, bool successful);

#endif
