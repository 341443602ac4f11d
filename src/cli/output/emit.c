/* The emitter's structure: nesting, separators and columns. */
#include "cli/output/emit.h"

#include <stdlib.h>

enum { INDENT = 2, VALUE_COLUMN = 38 };

static emit_frame *innermost(emitter *emit)
{
    return &emit->frames[emit->depth - 1];
}

static bool has_keys(frame_kind kind)
{
    return kind != FRAME_LIST && kind != FRAME_TABLE;
}

static bool has_line_per_value(frame_kind kind)
{
    return kind != FRAME_ROW && kind != FRAME_INLINE;
}

static void begin_json_member(emitter *emit, const char *key)
{
    if (emit->depth > 0 && innermost(emit)->members++ > 0)
        out_char(emit->out, ',');
    if (key != NULL) {
        out_char(emit->out, '"');
        out_text(emit->out, key);
        out_text(emit->out, "\":");
    }
}

static void begin_line(emitter *emit)
{
    out_pad(emit->out, 0, INDENT * emit->depth);
    emit->line = out_position(emit->out);
}

static void begin_text_container(emitter *emit, const char *key)
{
    const uint32_t index = innermost(emit)->members++;

    begin_line(emit);
    if (innermost(emit)->kind == FRAME_TABLE) {
        if (index == 0) {
            out_text(emit->out, emit->heading);
            out_char(emit->out, '\n');
            begin_line(emit);
        }
        return;
    }
    if (key != NULL)
        out_styled(emit->out, emit->depth == 1 ? STYLE_BOLD : STYLE_PLAIN, key);
    else
        out_format(emit->out, "[%u]", (unsigned)index);
    out_char(emit->out, '\n');
}

static void open_frame(emitter *emit, const char *key, frame_kind kind)
{
    /* Nesting comes from the printers' code, never from the file. */
    if (emit->depth == EMIT_MAX_DEPTH)
        abort();
    if (emit->json) {
        begin_json_member(emit, key);
        out_char(emit->out, has_keys(kind) ? '{' : '[');
    } else if (emit->depth > 0 && kind != FRAME_INLINE) {
        begin_text_container(emit, key);
    }
    emit->frames[emit->depth++] = (emit_frame){ kind, 0, VALUE_COLUMN };
}

void emit_object(emitter *emit, const char *key)
{
    const frame_kind outer = emit->depth > 0 ? innermost(emit)->kind : FRAME_OBJECT;
    open_frame(emit, key,
               outer == FRAME_TABLE ? FRAME_ROW
               : outer == FRAME_ROW ? FRAME_INLINE
                                    : FRAME_OBJECT);
}

void emit_list(emitter *emit, const char *key)
{
    open_frame(emit, key, FRAME_LIST);
}

void emit_table(emitter *emit, const char *key, const char *heading)
{
    size_t column = 1;

    open_frame(emit, key, FRAME_TABLE);
    emit->heading = heading;
    memset(emit->columns, 0, sizeof emit->columns);
    for (size_t i = 1; heading[i] != '\0' && column < EMIT_MAX_COLUMNS; i++)
        if (heading[i] != ' ' && heading[i - 1] == ' ')
            emit->columns[column++] = (uint8_t)i;
}

void emit_close(emitter *emit)
{
    const frame_kind kind = innermost(emit)->kind;

    emit->depth--;
    if (emit->json)
        out_char(emit->out, has_keys(kind) ? '}' : ']');
    if (emit->json ? emit->depth == 0 : kind == FRAME_ROW)
        out_char(emit->out, '\n');
}

void emit_widen(emitter *emit, uint32_t columns)
{
    innermost(emit)->value_column += columns;
}

void emit_blank(emitter *emit)
{
    if (!emit->json)
        innermost(emit)->members++;
}

void emit_pad_to_value(emitter *emit)
{
    out_pad(emit->out, emit->line - INDENT * emit->depth + innermost(emit)->value_column, 1);
}

void emit_begin_value(emitter *emit, const char *key)
{
    if (emit->json) {
        begin_json_member(emit, key);
    } else if (innermost(emit)->kind == FRAME_ROW) {
        const uint32_t column = innermost(emit)->members++;
        if (column > 0)
            out_pad(emit->out, emit->line + emit->columns[column % EMIT_MAX_COLUMNS], 1);
    } else if (innermost(emit)->kind == FRAME_INLINE) {
        out_format(emit->out, "  %s=", key);
    } else {
        begin_line(emit);
        if (key != NULL) {
            out_text(emit->out, key);
            emit_pad_to_value(emit);
        }
    }
}

void emit_end_value(emitter *emit)
{
    if (!emit->json && has_line_per_value(innermost(emit)->kind))
        out_char(emit->out, '\n');
}
