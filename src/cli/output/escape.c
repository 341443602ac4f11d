/* Decodes UTF-8 and UTF-16, and escapes what a terminal or JSON must not see. */
#include "cli/output/escape.h"

enum {
    REPLACEMENT = 0xfffd,
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATES_END = 0xe000
};

/* Characters that move the cursor, start a terminal command, or reorder or hide others. */
static bool is_control(uint32_t code)
{
    static const uint32_t ranges[][2] = { { 0, 0x1f },        { 0x7f, 0x9f },
                                          { 0x61c, 0x61c },   { 0x200b, 0x200f },
                                          { 0x2028, 0x202e }, { 0x2060, 0x2069 },
                                          { 0xfeff, 0xfeff } };

    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (code >= ranges[i][0] && code <= ranges[i][1])
            return true;
    return false;
}

static void put_utf8(output *out, uint32_t code)
{
    static const uint8_t leads[] = { 0, 0xc0, 0xe0, 0xf0 };
    const uint32_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;

    out_char(out, (char)(leads[more] | code >> 6 * more));
    for (uint32_t left = more; left > 0; left--)
        out_char(out, (char)(0x80 | (code >> 6 * (left - 1) & 0x3f)));
    out->flushed -= more;
}

static void put_raw_byte(output *out, uint8_t byte, escape_target target)
{
    out_text(out, target == FOR_JSON ? "\\\\x" : "\\x");
    out_hex_bytes(out, &byte, 1);
}

static void put_code(output *out, uint32_t code, escape_target target)
{
    const uint8_t halves[] = { (uint8_t)(code >> 8), (uint8_t)code };

    if (!is_control(code)) {
        if (target == FOR_JSON && (code == '"' || code == '\\'))
            out_char(out, '\\');
        put_utf8(out, code);
    } else if (target == FOR_TERMINAL && code < 0x80) {
        put_raw_byte(out, halves[1], target);
    } else {
        out_text(out, "\\u");
        out_hex_bytes(out, halves, sizeof halves);
    }
}

/* Decodes the sequence that `lead` starts at `at`. Returns its length, or 0 if it is not valid. */
static size_t decode_utf8(pegate_bytes text, size_t at, uint8_t lead, uint32_t *code)
{
    static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
    const size_t length = lead < 0x80   ? 1
                          : lead < 0xc0 ? 0
                          : lead < 0xe0 ? 2
                          : lead < 0xf0 ? 3
                          : lead < 0xf8 ? 4
                                        : 0;

    if (length == 0 || length > text.size - at)
        return 0;
    *code = length == 1 ? lead : lead & 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        const uint8_t next = text.data[at + i];
        if ((next & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (next & 0x3fU);
    }
    const bool surrogate = *code >= HIGH_SURROGATE && *code < SURROGATES_END;
    return *code < least[length] || *code > 0x10ffff || surrogate ? 0 : length;
}

/* Copies plain ASCII from `at` on, while the buffer has room. Returns where it stopped. */
static size_t put_plain(output *out, pegate_bytes text, size_t at)
{
    /* A local count, because a compiler must assume that storing a char changes `out`. */
    size_t used = out->used;

    for (; at < text.size && used < sizeof out->buffer; at++) {
        const uint8_t byte = text.data[at];
        if (byte < ' ' || byte > '~' || byte == '"' || byte == '\\')
            break;
        out->buffer[used++] = (char)byte;
    }
    out->used = used;
    return at;
}

void out_escaped(output *out, pegate_bytes text, escape_target target)
{
    for (size_t at = put_plain(out, text, 0); at < text.size; at = put_plain(out, text, at)) {
        const uint8_t byte = text.data[at];
        uint32_t code = 0;
        const size_t length = decode_utf8(text, at, byte, &code);
        if (length == 0)
            put_raw_byte(out, byte, target);
        else
            put_code(out, code, target);
        at += length == 0 ? 1 : length;
    }
}

static uint32_t utf16_unit(pegate_bytes text, size_t at)
{
    return at + 1 < text.size ? text.data[at] | (uint32_t)text.data[at + 1] << 8 : 0;
}

void out_escaped_utf16(output *out, pegate_bytes text, escape_target target)
{
    for (size_t at = 0; at + 1 < text.size; at += 2) {
        uint32_t code = utf16_unit(text, at);
        const uint32_t next = utf16_unit(text, at + 2);

        if (code >= HIGH_SURROGATE && code < LOW_SURROGATE && next >= LOW_SURROGATE &&
            next < SURROGATES_END) {
            code = 0x10000 + ((code - HIGH_SURROGATE) << 10) + (next - LOW_SURROGATE);
            at += 2;
        } else if (code >= HIGH_SURROGATE && code < SURROGATES_END) {
            code = REPLACEMENT;
        }
        put_code(out, code, target);
    }
}

size_t to_utf16(const char *text, uint8_t *result, size_t capacity)
{
    const pegate_bytes source = bytes_of(text);
    size_t size = 0;

    for (size_t at = 0; at < source.size && size + 4 <= capacity;) {
        uint32_t code = 0;
        const size_t length = decode_utf8(source, at, source.data[at], &code);
        const uint32_t units[] = { length == 0  ? REPLACEMENT
                                   : length < 4 ? code
                                                : HIGH_SURROGATE + ((code - 0x10000) >> 10),
                                   LOW_SURROGATE + (code & 0x3ff) };

        for (size_t i = 0; i < (length == 4 ? 2 : 1); i++) {
            result[size++] = (uint8_t)units[i];
            result[size++] = (uint8_t)(units[i] >> 8);
        }
        at += length == 0 ? 1 : length;
    }
    return size;
}

enum { LABEL_WIDTH = 11, LINE_WIDTH = 80 };

void out_paragraph(output *out, const char *label, const char *text)
{
    uint64_t line = out_position(out);

    out_format(out, "  %s", label);
    for (size_t at = 0; text[at] != '\0'; at += strspn(&text[at], " ")) {
        const size_t word = strcspn(&text[at], " ");
        if (out_position(out) - line + word >= LINE_WIDTH) {
            out_char(out, '\n');
            line = out_position(out);
        }
        out_pad(out, line + LABEL_WIDTH, 1);
        out_escaped(out, (pegate_bytes){ (const uint8_t *)&text[at], word }, FOR_TERMINAL);
        at += word;
    }
    out_char(out, '\n');
}
