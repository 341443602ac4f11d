/* The COFF symbol table, of an object or of an image that keeps one. */
#ifndef PEGATE_SYMBOLS_H
#define PEGATE_SYMBOLS_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef enum pegate_aux_kind {
    PEGATE_AUX_NONE, /* there is no auxiliary record, or it has no known form */
    PEGATE_AUX_FILE,
    PEGATE_AUX_SECTION,
    PEGATE_AUX_FUNCTION,
    PEGATE_AUX_LINE, /* of .bf and .ef */
    PEGATE_AUX_WEAK_EXTERNAL,
    PEGATE_AUX_CLR_TOKEN
} pegate_aux_kind;

/* Members of other kinds than `kind` are 0. */
typedef struct pegate_aux {
    pegate_aux_kind kind;
    uint32_t symbol_index; /* FUNCTION: its .bf; WEAK_EXTERNAL: its fallback; CLR_TOKEN */
    pegate_bytes bytes;    /* all the auxiliary records, as stored */
    pegate_bytes file_name;
    uint32_t length;                /* SECTION, FUNCTION */
    uint32_t number_of_relocations; /* SECTION, as are the next four */
    uint32_t number_of_linenumbers;
    uint32_t check_sum;
    uint32_t associated_section;
    uint32_t selection;             /* of a COMDAT */
    uint32_t pointer_to_linenumber; /* FUNCTION */
    uint32_t next_function;         /* FUNCTION, LINE */
    uint32_t linenumber;            /* LINE */
    uint32_t characteristics;       /* WEAK_EXTERNAL */
} pegate_aux;

typedef struct pegate_symbol {
    pegate_bytes name;
    uint32_t index; /* as relocations count: auxiliary records take indexes too */
    uint32_t value;
    int32_t section_number; /* from 1; 0 is undefined, -1 absolute and -2 debug */
    uint16_t type;
    uint8_t storage_class;
    uint8_t aux_count;
    pegate_aux aux;
} pegate_symbol;

typedef struct pegate_symbol_iter {
    pegate_walk walk;
    struct {
        pegate_bytes strings;
    } internal;
} pegate_symbol_iter;

/* Starts a walk over the symbols. A loaded image has none. */
PEGATE_API void pegate_symbol_begin(pegate_symbol_iter *iter, const pegate_image *image);

/* The next symbol. Fails with PEGATE_ERR_SYMBOL_TABLE, _SYMBOL_NAME, _TRUNCATED or _LIMIT. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_symbol_next(pegate_symbol_iter *iter,
                                                            pegate_symbol *symbol);

/* Reads record `index` as a symbol. PEGATE_ABSENT past the last record; fails as the walk does. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_symbol_read(const pegate_image *image,
                                                            uint32_t index, pegate_symbol *symbol);

/* Views the string table, with its 4-byte size. PEGATE_ABSENT if the file does not hold one. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_string_table_read(const pegate_image *image,
                                                                  pegate_bytes *table);

PEGATE_END_DECLS

#endif
