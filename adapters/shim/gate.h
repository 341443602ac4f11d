/* What the files of the adapter share. A function that refuses has said why on the console. */
#ifndef PEGATE_SHIM_GATE_H
#define PEGATE_SHIM_GATE_H

#include "shim.h"

#include "pegate.h"

/* Each prints its refusal, also in a protocol call, and returns EFI_UNSUPPORTED. */
EFI_STATUS gate_refuse(const char *words);
EFI_STATUS gate_refuse_status(pegate_status status, uint32_t offset);
EFI_STATUS gate_refuse_rule(pegate_rule rule, uint32_t offset);
EFI_STATUS gate_refuse_field(pegate_rule rule, const pegate_image *image, pegate_field_id id);

/* Set by each refusal, on the way to verifying a file, that stock shim might not make. */
extern bool gate_was_stricter;

/* Set once a file of revocations has met such a refusal. Nothing verifies after that. */
extern bool gate_lacks_revocations;

/* Opens a file without judging it. */
EFI_STATUS gate_open(pegate_image *image, const void *data, size_t size);

/* The verdict on a file that is verified or read, but that shim does not load. */
EFI_STATUS gate_accept_data(const pegate_image *image);

/* The verdict on a file that shim loads. It accepts no more than gate_accept_data. */
EFI_STATUS gate_accept_program(const pegate_image *image);

/* Refuses a file that stock shim would not even hash, and no other. */
EFI_STATUS gate_stock_reads(const pegate_image *image);

/* Refuses what stock shim would not load, of the files that pass `uefi` and gate_stock_reads. */
EFI_STATUS gate_stock_loads(const pegate_image *image);

/* Applies shim's own policy on machines. */
EFI_STATUS gate_accept_machine(const pegate_image *image);

/* Judges the image's .sbat by the level in force. */
EFI_STATUS gate_accept_sbat(const pegate_image *image);

/* A header field, which is all zeros if the file lacks it. */
static inline pegate_field gate_field(const pegate_image *image, pegate_field_id id)
{
    pegate_field field;

    return pegate_field_read(image, id, &field) == PEGATE_OK ? field : (pegate_field){ 0 };
}

/* A directory entry, likewise. */
static inline pegate_directory gate_directory(const pegate_image *image, uint32_t index)
{
    pegate_directory entry;

    return pegate_directory_read(image, index, &entry) == PEGATE_OK ? entry
                                                                    : (pegate_directory){ 0 };
}

/* The file offsets of the PE signature and of the section table. */
static inline uint32_t gate_signature_offset(const pegate_image *image)
{
    return (uint32_t)gate_field(image, PEGATE_FIELD_E_LFANEW).value;
}

static inline uint64_t gate_section_table_offset(const pegate_image *image)
{
    return gate_field(image, PEGATE_FIELD_MAGIC).offset +
           gate_field(image, PEGATE_FIELD_SIZE_OF_OPTIONAL_HEADER).value;
}

/* Succeeds only for a walk that has reached its end. */
static inline EFI_STATUS gate_walk_ended(const pegate_walk *walk)
{
    return walk->status == PEGATE_END ? EFI_SUCCESS
                                      : gate_refuse_status(walk->status, walk->error_offset);
}

/* shim goes by the eight stored bytes of a name, and never by the string table. */
static inline bool gate_is_named(const pegate_section *section, const char *name)
{
    char padded[sizeof section->header.name] = { 0 };

    memcpy(padded, name, MIN(strlen(name), sizeof padded));
    return CompareMem(section->header.name, padded, sizeof padded) == 0;
}

#endif
