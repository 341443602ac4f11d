/* The bytes behind an ImageRead callback. pegate judges and loads only what is in memory. */
#ifndef PEGATE_SOURCE_H
#define PEGATE_SOURCE_H

#include <Library/PegateLib.h>

typedef struct {
    pegate_bytes File;
    VOID *Copy; /* for PegateFree, also after a failure */
} SOURCE;

/* Finds the context's file in memory, or else copies it to the pool. Prints a refusal. */
PEGATE_MUST_USE BOOLEAN PegateGetSource(CONST PE_COFF_LOADER_IMAGE_CONTEXT *Context,
                                        SOURCE *Source);

#endif
