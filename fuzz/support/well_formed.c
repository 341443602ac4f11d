#include "support/well_formed.h"

#include <stdint.h>
#include <string.h>

/* The well-formed byte sequences of the Unicode standard, less the C0 and C1 controls. */
static const struct {
    uint8_t first, last, second_low, second_high, length;
} sequences[] = {
    { 0x20, 0x7e, 0, 0, 1 },       { '\n', '\n', 0, 0, 1 },       { 0xc2, 0xc2, 0xa0, 0xbf, 2 },
    { 0xc3, 0xdf, 0x80, 0xbf, 2 }, { 0xe0, 0xe0, 0xa0, 0xbf, 3 }, { 0xe1, 0xec, 0x80, 0xbf, 3 },
    { 0xed, 0xed, 0x80, 0x9f, 3 }, { 0xee, 0xef, 0x80, 0xbf, 3 }, { 0xf0, 0xf0, 0x90, 0xbf, 4 },
    { 0xf1, 0xf3, 0x80, 0xbf, 4 }, { 0xf4, 0xf4, 0x80, 0x8f, 4 },
};

static size_t sequence_length(const uint8_t *at)
{
    for (size_t row = 0; row < sizeof sequences / sizeof sequences[0]; row++) {
        if (at[0] < sequences[row].first || at[0] > sequences[row].last)
            continue;
        for (size_t i = 1; i < sequences[row].length; i++)
            if (at[i] < (i == 1 ? sequences[row].second_low : 0x80) ||
                at[i] > (i == 1 ? sequences[row].second_high : 0xbf))
                return 0;
        return sequences[row].length;
    }
    return 0;
}

bool is_harmless_utf8(const char *text, size_t size)
{
    size_t at = 0;

    for (size_t length = 1; at < size && length != 0; at += length)
        length = sequence_length((const uint8_t *)&text[at]);
    return at == size;
}

/* Each of these returns what follows its part of the grammar, or NULL. */

static const char *after_string(const char *at)
{
    if (*at++ != '"')
        return NULL;
    for (; *at != '"'; at++) {
        if ((uint8_t)*at < ' ')
            return NULL;
        if (*at != '\\')
            continue;
        at++;
        size_t digits = 0;
        while (*at == 'u' && digits < 4 && at[digits + 1] != '\0' &&
               strchr("0123456789abcdef", at[digits + 1]) != NULL)
            digits++;
        if (*at != '"' && *at != '\\' && digits != 4)
            return NULL;
    }
    return at + 1;
}

static const char *after_scalar(const char *at)
{
    if (*at == 't' || *at == 'f')
        return strncmp(at, "true", 4) == 0 ? at + 4 : strncmp(at, "false", 5) == 0 ? at + 5 : NULL;
    if (*at == '"')
        return after_string(at);
    at += *at == '-';
    if (*at < '1' || *at > '9')
        return *at == '0' ? at + 1 : NULL;
    while (*at >= '0' && *at <= '9')
        at++;
    return at;
}

static const char *after_key(const char *at)
{
    at = after_string(at);
    return at != NULL && *at == ':' ? at + 1 : NULL;
}

bool is_json_line(const char *text, size_t size)
{
    char closers[32];
    size_t depth = 0;

    for (const char *at = text[0] == '{' ? text : NULL; at != NULL;) {
        const bool opens = (*at == '{' || *at == '[') && depth < sizeof closers;
        if (opens)
            closers[depth++] = *at++ == '{' ? '}' : ']';
        else if ((at = after_scalar(at)) == NULL)
            return false;
        if (!opens || *at == closers[depth - 1]) {
            for (; depth > 0 && *at == closers[depth - 1]; depth--)
                at++;
            if (depth == 0)
                return *at == '\n' && at + 1 == text + size;
            if (*at++ != ',')
                return false;
        }
        if (closers[depth - 1] == '}')
            at = after_key(at);
    }
    return false;
}
