/* Buffered output that remembers its first error, so that printers need not check each write. */
#ifndef PEGATE_CLI_OUTPUT_STREAM_H
#define PEGATE_CLI_OUTPUT_STREAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

#if defined(__MINGW32__)
#define PRINTF_LIKE(at) __attribute__((format(gnu_printf, at, (at) + 1)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
#else
#define PRINTF_LIKE(at)
#endif

typedef enum { STYLE_PLAIN, STYLE_BOLD, STYLE_GOOD, STYLE_WARNING, STYLE_ERROR } text_style;

typedef struct {
    FILE *file;
    bool colour;
    int error;        /* the errno of the first write that failed */
    uint64_t flushed; /* bytes that have left the buffer, less those that take no column */
    size_t used;
    char buffer[1 << 15];
} output;

void out_start(output *out, FILE *file, bool colour);
void out_flush(output *out);

/* Room for `size` bytes, which must be a small number. The caller fills all of it. */
static inline char *out_claim(output *out, size_t size)
{
    if (size > sizeof out->buffer - out->used)
        out_flush(out);
    out->used += size;
    return &out->buffer[out->used - size];
}

static inline void out_char(output *out, char character)
{
    *out_claim(out, 1) = character;
}

/* For the program's own short texts. Paths and text from a file go through escape.h. */
static inline void out_text(output *out, const char *text)
{
    const size_t size = strlen(text);
    memcpy(out_claim(out, size), text, size);
}

/* Counts columns: the difference of two positions on a line is the width between them. */
static inline uint64_t out_position(const output *out)
{
    return out->flushed + out->used;
}

/* Writes spaces up to `position`, and at least `least` of them. */
void out_pad(output *out, uint64_t position, size_t least);
void out_decimal(output *out, uint64_t value);
void out_hex(output *out, uint64_t value);
void out_hex_bytes(output *out, const uint8_t *bytes, size_t size);
PRINTF_LIKE(2) void out_format(output *out, const char *format, ...);
void out_style(output *out, text_style style);
void out_styled(output *out, text_style style, const char *text);

#endif
