/* Builds valid files, and remembers what went into them. It includes no header of pegate's. */
#ifndef FUZZ_GENERATOR_H
#define FUZZ_GENERATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t kind;    /* below generated_kind_count() */
    bool is_inverted; /* flips every free value, so that a pair of files has each bit both ways */
    const uint8_t *entropy;
    size_t entropy_size;
} recipe;

/* The headers of an image end before this offset. */
enum { GENERATED_HEADERS_SIZE = 0x400 };

uint32_t generated_kind_count(void);
const char *generated_kind_name(uint32_t kind);

/* The file, in a block of exactly its size that the caller frees. */
uint8_t *generate(recipe how, size_t *size);

/* A number in the last file that others depend on: a size, a count, a pointer or a type. */
typedef struct {
    size_t offset, width;
} structural_field;

uint32_t structural_field_count(void);
structural_field structural_field_at(uint32_t index);

/*
 * Takes an answer about the last file, under the model's name for it. The first answers of each
 * name must be the values that went in, or this aborts.
 */
void check_read_back(const char *name, uint64_t value);

/* Aborts if something that went in has not been read back. */
void check_all_read_back(void);

#endif
