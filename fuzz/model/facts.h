/*
 * What the model yields: a list of named values, in the order in which the library gives them.
 * Nothing in this folder includes a header of pegate's.
 */
#ifndef MODEL_FACTS_H
#define MODEL_FACTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof(array)[0])

/* Stands for a value that no contract fixes. */
#define UNFIXED UINT64_C(0xfedcba9801234567)

typedef enum {
    IS_OK,
    IS_END,
    IS_ABSENT,
    IS_ZERO_FILL,
    IS_ARGUMENT,
    IS_NOT_PE,
    IS_TOO_LARGE,
    IS_DOS_HEADER_TRUNCATED,
    IS_FILE_HEADER_TRUNCATED,
    IS_PE_SIGNATURE,
    IS_OPTIONAL_HEADER_TRUNCATED,
    IS_OPTIONAL_MAGIC,
    IS_SECTION_TABLE_TRUNCATED,
    IS_UNMAPPED,
    IS_TRUNCATED,
    IS_SECTION_ORDER,
    IS_LIMIT,
    IS_REJECTED,
    IS_FORMAT,
    IS_TE_STRIPPED_SIZE,
    IS_MAPPED,
    IS_BUFFER_SIZE,
    IS_ADDRESS_FIXED,
    IS_ADDRESS_ALIGNMENT,
    IS_ADDRESS_RANGE,
    IS_LAYOUT,
    IS_RELOCATION_TABLE,
    IS_RELOCATION_BLOCK,
    IS_RELOCATION_TYPE,
    IS_RELOCATION_MACHINE,
    IS_RELOCATION_PAIR,
    IS_RELOCATION_TARGET,
    IS_RELOCATION_PROTECTED,
    IS_EXPORT_SLOT,
    IS_RESOURCE_TREE,
    IS_SIGNATURE,
    IS_BLOCK_SIZE,
    IS_CERTIFICATE_TABLE,
    IS_CERTIFICATE,
    IS_RAW_OVERLAP,
    IS_SBAT_SECTION,
    IS_SBAT_ROW,
    IS_SBAT_LIST,
    IS_REVOKED,
    IS_OBJECT,
    IS_SYMBOL_TABLE,
    IS_SYMBOL_NAME,
    IS_RELOCATION_COUNT,
    IS_ARCHIVE_HEADER,
    IS_SIGNATURE_LIST,
    IS_AUTHENTICODE,
    OUTCOME_COUNT
} outcome;

/* Where several errors apply at once, the contracts allow any of them. */
typedef uint64_t outcomes;
#define ONLY(result) (UINT64_C(1) << (result))

/* Bytes of the input. */
typedef struct {
    uint64_t offset, size;
} view;

typedef enum {
    FACT_NUMBER,
    FACT_OUTCOMES,
    FACT_REST_UNFIXED /* the model stopped here, so any further answers pass */
} fact_kind;

typedef struct {
    const char *name;
    uint64_t value;
    fact_kind kind;
} fact;

void say(const char *name, uint64_t value);
void say_view(const char *name, view bytes);
void say_outcomes(const char *name, outcomes allowed);
void say_rest_unfixed(void);

/* Returns whether `result` is IS_OK. */
bool say_outcome(const char *name, outcome result);

/* The offset in the high half and the size in the low one. All empty views are equal. */
uint64_t view_number(view bytes);

/* The first fact that has not been taken, or NULL. */
const fact *next_fact(void);
void take_fact(void);
void forget_facts(void);

/* Returns `array`, moved if need be, with room for item `index`. It starts as NULL. */
void *with_room(void *array, size_t index, size_t item_size);

#endif
