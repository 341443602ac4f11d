/* A finding in words: its section, the firmware loaders that it concerns, and what they do. */
#ifndef PEGATE_CLI_OUTPUT_FINDINGS_H
#define PEGATE_CLI_OUTPUT_FINDINGS_H

#include "cli/output/emit.h"

#include <pegate/pegate.h>

typedef struct {
    pegate_profile profile;
    const char *name; /* as its project writes it */
} firmware_loader;

enum { LOADER_COUNT = 3 };
extern const firmware_loader firmware_loaders[LOADER_COUNT];

/* A file's verdict is the first of these that one of its errors has. */
typedef enum {
    EFFECT_REFUSES,
    EFFECT_CANNOT_RUN,
    EFFECT_UNSAFE,
    EFFECT_LOADS_WRONGLY,
    EFFECT_MAY_FAIL,
    EFFECT_LOADS,
    EFFECT_COUNT
} loader_effect;

typedef struct {
    const char *id;
    const char *singular, *plural; /* what follows the loaders' names */
} effect_words;

extern const effect_words effect_table[EFFECT_COUNT];

/* What a loader whose error `rule` is does with a file that breaks it. */
loader_effect effect_of(pegate_rule rule);

/* Whether a finding of `rule` under `profile` is about that loader's verdict. */
bool concerns_loader(pegate_rule rule, pegate_profile profile, const firmware_loader *loader);

enum { EFFECT_SENTENCE_SIZE = 80 };

/* Writes, say, "EDK2 and shim refuse it". Returns false if the finding concerns no loader. */
bool effect_sentence(pegate_rule rule, pegate_profile profile, char sentence[EFFECT_SENTENCE_SIZE]);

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
