/* Notes what goes into the file, for generator.h to hold the answers against. */
#ifndef FUZZ_INTENTS_H
#define FUZZ_INTENTS_H

#include "generator/generator.h"
#include "model/file.h"

void forget_intents(void);
void note_structural_field(uint64_t offset, uint64_t width);
void intend(const char *name, uint64_t value);
void intend_view(const char *name, view bytes);

#endif
