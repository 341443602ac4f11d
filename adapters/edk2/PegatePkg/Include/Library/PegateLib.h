/* pegate, and what the parts of the adapter share. Nothing here has writable globals. */
#ifndef PEGATE_LIB_H
#define PEGATE_LIB_H

#define PEGATE_PORT_HEADER <PegatePort.h>
#include <pegate.h>

#include <Library/PeCoffLib.h>

/* A file chooses its own size in memory and its alignment, so both are limited. */
#define PEGATE_MAX_SIZE SIZE_512MB
#define PEGATE_MAX_ALIGNMENT SIZE_2MB

/* Prints "pegate: refused: " and the words. */
VOID PegateRefuse(CONST CHAR8 *Words);

/* Whether the status is PEGATE_OK. Any other is printed as a refusal, with its id. */
PEGATE_MUST_USE BOOLEAN PegateSucceeded(pegate_status Status, UINT32 Offset);

/* The same for a verdict. A rejection is printed with the id of the broken rule. */
PEGATE_MUST_USE BOOLEAN PegateAccepted(pegate_status Status, CONST pegate_finding *Finding);

/* Whether this firmware has a use for images of that machine. */
BOOLEAN PegateKnowsMachine(UINT16 Machine);

/*
 * Opens a file that is to be run, and checks its machine, subsystem, size and alignment. Returns an
 * IMAGE_ERROR_ value, and prints a refusal.
 */
PEGATE_MUST_USE UINT32 PegateOpenProgram(pegate_bytes File, pegate_image *Image,
                                         pegate_needs *Needs);

/* Whether the uefi profile accepts the image. Prints a refusal. */
PEGATE_MUST_USE BOOLEAN PegateCheck(CONST pegate_image *Image);

/* Opens a file that is only hashed, and checks that it has a digest. Prints a refusal. */
PEGATE_MUST_USE BOOLEAN PegateOpenToHash(pegate_bytes File, pegate_image *Image);

/* The shape of Sha256Update and its like. */
typedef BOOLEAN(EFIAPI *PEGATE_HASH_UPDATE)(VOID *Context, CONST VOID *Data, UINTN Size);

/* Gives Update the bytes of the Authenticode digest. After FALSE, the hash means nothing. */
PEGATE_MUST_USE BOOLEAN PegateHash(CONST pegate_image *Image, PEGATE_HASH_UPDATE Update,
                                   VOID *Context);

/* Where an RVA lies in the loaded image. They differ in TE, which lacks its first bytes. */
UINT32 PegateLoadedOffset(CONST pegate_image *Image, UINT32 Rva);

/* What follows the first Count bytes, which may be nothing. */
pegate_bytes PegateSkip(pegate_bytes Bytes, UINTN Count);

/* Whether Bytes starts with these Size bytes. */
BOOLEAN PegateStartsWith(pegate_bytes Bytes, CONST VOID *Start, UINTN Size);

typedef struct {
    UINT32 EntryRva; /* of the entry in the debug directory, or 0 if there is none */
    VOID *Record;    /* NULL unless it lies inside the image */
    CHAR8 *PdbName;  /* NULL unless it ends inside the record */
} PEGATE_CODEVIEW;

/* The first CodeView entry of an image, which may be a file or loaded. */
PEGATE_CODEVIEW PegateFindCodeView(CONST pegate_image *Image);

/*
 * An ImageRead callback whose file is in memory should pass its arguments on to this. Beside plain
 * reads it answers one of no bytes at PEGATE_WHERE_IS_THE_FILE, by storing File in Buffer. That
 * tells PeCoffLib the file's true size, and spares it a copy. Other callbacks store nothing.
 */
#define PEGATE_WHERE_IS_THE_FILE MAX_UINTN
RETURN_STATUS PegateImageRead(pegate_bytes File, UINTN Offset, UINTN *Size, VOID *Buffer);

/* Pool memory. Outside boot services there is none, and the result is NULL. */
VOID *PegateAllocate(UINTN Size);

/* Frees what PegateAllocate gave. Memory may be NULL. */
VOID PegateFree(VOID *Memory);

#endif
