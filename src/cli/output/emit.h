/*
 * Writes nested keys and values as they come, as JSON or as aligned text. A printer describes a
 * structure once and serves both. Inside a list, `key` is NULL.
 */
#ifndef PEGATE_CLI_OUTPUT_EMIT_H
#define PEGATE_CLI_OUTPUT_EMIT_H

#include "cli/output/escape.h"

typedef enum { FRAME_OBJECT, FRAME_LIST, FRAME_TABLE, FRAME_ROW, FRAME_INLINE } frame_kind;

typedef struct {
    frame_kind kind;
    uint32_t members; /* written so far */
    uint32_t value_column;
} emit_frame;

enum { EMIT_MAX_DEPTH = 16, EMIT_MAX_COLUMNS = 12 };

typedef struct {
    output *out;
    bool json;
    bool times_are_hashes; /* so emit_time gives no date */
    size_t depth;
    emit_frame frames[EMIT_MAX_DEPTH];
    const char *heading;               /* of the open table */
    uint8_t columns[EMIT_MAX_COLUMNS]; /* where each of its columns starts */
    uint64_t line;                     /* the position at which the current line's text starts */
} emitter;

void emit_object(emitter *emit, const char *key);
void emit_list(emitter *emit, const char *key);

/* A list of flat objects. As text each is a row under `heading`, whose words mark the columns.
 * An object inside a row continues it as key=value pairs. */
void emit_table(emitter *emit, const char *key, const char *heading);

/* Ends the innermost object, list or table. The outermost one ends the line. */
void emit_close(emitter *emit);

/* Moves the values of the innermost object to the right, for long keys. */
void emit_widen(emitter *emit, uint32_t columns);

/* Leaves a row's next column empty. */
void emit_blank(emitter *emit);

/* Around a value that the caller writes to the output itself. */
void emit_begin_value(emitter *emit, const char *key);
void emit_end_value(emitter *emit);

/* As text: moves from the end of a key to the column of values. */
void emit_pad_to_value(emitter *emit);

/* Around a string that the caller writes, and escapes, itself. */
void emit_begin_string(emitter *emit, const char *key);
void emit_end_string(emitter *emit);

void emit_bool(emitter *emit, const char *key, bool value);
void emit_decimal(emitter *emit, const char *key, uint64_t value);
void emit_signed(emitter *emit, const char *key, int32_t value);

/* These are all integers in JSON. As text they are hexadecimal, named, or a date in UTC. */
void emit_hex(emitter *emit, const char *key, uint32_t value);
void emit_named(emitter *emit, const char *key, uint32_t value, const char *name);
void emit_flags(emitter *emit, const char *key, uint32_t value, pegate_name_set set);
void emit_time(emitter *emit, const char *key, uint32_t value);

/* A field that may have 64 bits, which JSON numbers cannot hold: a "0x..." string. */
void emit_wide(emitter *emit, const char *key, uint64_t value);

void emit_string(emitter *emit, const char *key, const char *text);
void emit_text(emitter *emit, const char *key, pegate_bytes text);
void emit_utf16(emitter *emit, const char *key, pegate_bytes text);
void emit_hex_bytes(emitter *emit, const char *key, pegate_bytes bytes);

/* A member whose key comes from the file too. */
void emit_utf16_pair(emitter *emit, pegate_bytes key, pegate_bytes value);

/* One string in JSON; as text, a line for each of its lines. */
void emit_lines(emitter *emit, const char *key, pegate_bytes text);

/* For printers with a layout of their own. */
void out_version(output *out, const uint16_t parts[4]);
void out_time(output *out, uint32_t seconds);

#endif
