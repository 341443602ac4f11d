/* A finding in words, with the section that it concerns. */
#ifndef PEGATE_CLI_OUTPUT_FINDING_MESSAGE_H
#define PEGATE_CLI_OUTPUT_FINDING_MESSAGE_H

#include "cli/output/emit.h"
#include "cli/output/loader_effect.h"

enum { FINDING_MESSAGE_SIZE = PEGATE_TEXT_SIZE + EFFECT_SENTENCE_SIZE + 48 };

/* The section's name is the file's own text: escape the message before showing it. */
void finding_message(const pegate_image *image, const pegate_finding *finding,
                     char message[FINDING_MESSAGE_SIZE]);

/* The same, followed by what the loaders that `profile` speaks for do with the file. */
void finding_message_with_effect(const pegate_image *image, pegate_profile profile,
                                 const pegate_finding *finding, char message[FINDING_MESSAGE_SIZE]);

/* One member of a "findings" list. */
void emit_finding(emitter *emit, pegate_profile profile, const pegate_finding *finding,
                  const char *message);

#endif
