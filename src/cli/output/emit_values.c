/* How the emitter spells each type of value. */
#include "cli/output/emit.h"

#include <time.h>

void emit_begin_string(emitter *emit, const char *key)
{
    emit_begin_value(emit, key);
    if (emit->json)
        out_char(emit->out, '"');
}

void emit_end_string(emitter *emit)
{
    if (emit->json)
        out_char(emit->out, '"');
    emit_end_value(emit);
}

void emit_bool(emitter *emit, const char *key, bool value)
{
    emit_begin_value(emit, key);
    out_text(emit->out, value ? "true" : "false");
    emit_end_value(emit);
}

void emit_decimal(emitter *emit, const char *key, uint64_t value)
{
    emit_begin_value(emit, key);
    out_decimal(emit->out, value);
    emit_end_value(emit);
}

void emit_signed(emitter *emit, const char *key, int32_t value)
{
    emit_begin_value(emit, key);
    out_text(emit->out, value < 0 ? "-" : "");
    out_decimal(emit->out, (uint64_t)(value < 0 ? -(int64_t)value : value));
    emit_end_value(emit);
}

/* Returns whether there is room for an explanation after the number. */
static bool begin_number(emitter *emit, const char *key, uint32_t value)
{
    emit_begin_value(emit, key);
    if (emit->json)
        out_decimal(emit->out, value);
    else
        out_hex(emit->out, value);
    return !emit->json;
}

void emit_hex(emitter *emit, const char *key, uint32_t value)
{
    (void)begin_number(emit, key, value);
    emit_end_value(emit);
}

void emit_named(emitter *emit, const char *key, uint32_t value, const char *name)
{
    if (begin_number(emit, key, value) && name != NULL) {
        out_char(emit->out, ' ');
        out_text(emit->out, name);
    }
    emit_end_value(emit);
}

static void out_flag(output *out, pegate_name_set set, uint32_t flag)
{
    const char *name = flag != 0 ? pegate_name(set, flag) : NULL;

    if (name != NULL) {
        out_char(out, ' ');
        out_text(out, name);
    }
}

void emit_flags(emitter *emit, const char *key, uint32_t value, pegate_name_set set)
{
    const uint32_t alignment = set == PEGATE_NAMES_SECTION_FLAG ? value & 0x00f00000 : 0;

    if (begin_number(emit, key, value)) {
        for (uint32_t bit = 0; bit < 32; bit++)
            out_flag(emit->out, set, (value ^ alignment) & 1U << bit);
        out_flag(emit->out, set, alignment);
    }
    emit_end_value(emit);
}

void out_time(output *out, uint32_t seconds)
{
    const time_t when = (time_t)seconds;
    const struct tm *parts = when >= 0 ? gmtime(&when) : NULL;
    char text[32];

    if (parts != NULL && strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S UTC", parts) != 0)
        out_text(out, text);
}

void emit_time(emitter *emit, const char *key, uint32_t value)
{
    if (begin_number(emit, key, value) && value != 0) {
        out_char(emit->out, ' ');
        if (emit->times_are_hashes)
            out_text(emit->out, "(a hash: the build is reproducible)");
        else
            out_time(emit->out, value);
    }
    emit_end_value(emit);
}

void emit_wide(emitter *emit, const char *key, uint64_t value)
{
    emit_begin_string(emit, key);
    out_hex(emit->out, value);
    emit_end_string(emit);
}

void emit_text(emitter *emit, const char *key, pegate_bytes text)
{
    emit_begin_string(emit, key);
    out_escaped(emit->out, text, emit->json ? FOR_JSON : FOR_TERMINAL);
    emit_end_string(emit);
}

void emit_string(emitter *emit, const char *key, const char *text)
{
    emit_text(emit, key, bytes_of(text));
}

void emit_utf16(emitter *emit, const char *key, pegate_bytes text)
{
    emit_begin_string(emit, key);
    out_escaped_utf16(emit->out, text, emit->json ? FOR_JSON : FOR_TERMINAL);
    emit_end_string(emit);
}

void emit_hex_bytes(emitter *emit, const char *key, pegate_bytes bytes)
{
    emit_begin_string(emit, key);
    out_hex_bytes(emit->out, bytes.data, bytes.size);
    emit_end_string(emit);
}

void emit_utf16_pair(emitter *emit, pegate_bytes key, pegate_bytes value)
{
    const escape_target target = emit->json ? FOR_JSON : FOR_TERMINAL;

    emit_begin_string(emit, NULL);
    out_escaped_utf16(emit->out, key, target);
    if (emit->json)
        out_text(emit->out, "\":\"");
    else
        emit_pad_to_value(emit);
    out_escaped_utf16(emit->out, value, target);
    emit_end_string(emit);
}

void emit_lines(emitter *emit, const char *key, pegate_bytes text)
{
    if (emit->json) {
        emit_text(emit, key, text);
        return;
    }
    emit_list(emit, key);
    for (size_t start = 0, end = 0; start < text.size; start = ++end) {
        while (end < text.size && text.data[end] != '\n' && text.data[end] != '\r')
            end++;
        if (end > start)
            emit_text(emit, NULL, (pegate_bytes){ &text.data[start], end - start });
    }
    emit_close(emit);
}

void out_version(output *out, const uint16_t parts[4])
{
    out_format(out, "%u.%u.%u.%u", (unsigned)parts[0], (unsigned)parts[1], (unsigned)parts[2],
               (unsigned)parts[3]);
}
