/* Reading tables through the file's own pointers. After the first fault, each read gives 0. */
#ifndef MODEL_WALK_H
#define MODEL_WALK_H

#include "model/model.h"

typedef struct {
    const model_file *file;
    const char *name;
    outcome result;
    uint64_t blame;
    uint64_t work;
} walk;

/* A member of a record: `width` bytes at `offset`. */
typedef struct {
    const char *name;
    uint8_t offset, width;
} member;

walk start_walk(const model_file *file, const char *name);
bool going(const walk *w);
void stop(walk *w, outcome reason, uint64_t blame);

/*
 * The model counts at least the work that the library may. Until that passes the limit the library
 * must go on, and from there nothing more is compared.
 */
void spend(walk *w, uint64_t work);

/* Says that there is another item, unless the walk has stopped. Returns whether it did. */
bool say_item(const walk *w);

/* Says how an iterator ends. */
void say_end(const walk *w);

/* Says how a single read ends, and returns whether it succeeded. */
bool say_result(const walk *w);

/* From `rva` to the end of its section. A cut file has no zero fill. `blame` led here. */
piece table_at(walk *w, uint64_t rva, uint64_t blame);

/* The same for a directory. Without one, the walk stops with `if_absent`. */
piece directory_table(walk *w, uint32_t index, outcome if_absent);

piece file_piece(view bytes);
view stored_bytes(piece table);
piece part_of(piece table, uint64_t at, uint64_t size);
uint64_t place_in(piece table, uint64_t at);
uint64_t number_in(const walk *w, piece table, uint64_t at, uint64_t width);

/* These must lie in the table, and cost their size. */
piece record_in(walk *w, piece table, uint64_t at, uint64_t size);
uint64_t entry_in(walk *w, piece table, uint64_t at, uint64_t width);
view string_in(walk *w, piece table, uint64_t at);

#define SAY_MEMBERS(w, record, members) say_members(w, record, members, LENGTH_OF(members))
void say_members(const walk *w, piece record, const member *members, size_t count);

/* Above 32 bits if the address has no RVA. */
uint64_t rva_of(const model_file *file, uint64_t address);

/* load_config.c. Fields are numbered as pegate_config_id is. */
enum {
    SE_HANDLER_TABLE = 18,
    GUARD_FUNCTION_TABLE = 22,
    GUARD_FLAGS = 24,
    GUARD_IAT_TABLE = 28,
    GUARD_LONG_JUMP_TABLE = 30,
    DYNAMIC_TABLE = 32,
    CHPE_METADATA,
    DYNAMIC_TABLE_OFFSET = 36,
    DYNAMIC_TABLE_SECTION,
    GUARD_CONTINUATION_TABLE = 42
};

typedef struct {
    uint64_t value, offset, size; /* all 0 if there is no such field */
} config_field;

config_field config_field_of(walk *w, uint32_t id);

#endif
