/* Findings as one SARIF 2.1.0 log, written as they come. */
#ifndef PEGATE_CLI_OUTPUT_SARIF_H
#define PEGATE_CLI_OUTPUT_SARIF_H

#include "cli/output/emit.h"

void sarif_begin(emitter *emit);
void sarif_finding(emitter *emit, const char *path, const pegate_finding *finding,
                   const char *message);

/* A file that could not be judged is a result too, so that a gate cannot overlook it. */
void sarif_unreadable(emitter *emit, const char *path, uint32_t offset, const char *message);
void sarif_end(emitter *emit, bool successful);

#endif
