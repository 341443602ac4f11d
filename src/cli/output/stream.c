/* Fills the buffer with numbers, padding and colour, and flushes it. */
#include "cli/output/stream.h"

#include <errno.h>
#include <stdarg.h>

static const char hex_digits[] = "0123456789abcdef";

void out_start(output *out, FILE *file, bool colour)
{
    out->file = file;
    out->colour = colour;
    out->error = 0;
    out->flushed = 0;
    out->used = 0;
}

void out_flush(output *out)
{
    errno = 0;
    if (out->error == 0 &&
        (fwrite(out->buffer, 1, out->used, out->file) != out->used || fflush(out->file) != 0))
        out->error = errno != 0 ? errno : EIO;
    out->flushed += out->used;
    out->used = 0;
}

void out_pad(output *out, uint64_t position, size_t least)
{
    const uint64_t now = out_position(out);
    const size_t count = position > now + least ? (size_t)(position - now) : least;

    memset(out_claim(out, count), ' ', count);
}

void out_decimal(output *out, uint64_t value)
{
    size_t size = 1;

    for (uint64_t rest = value; rest >= 10; rest /= 10)
        size++;
    for (char *digits = out_claim(out, size); size > 0; value /= 10)
        digits[--size] = (char)('0' + value % 10);
}

void out_hex(output *out, uint64_t value)
{
    size_t size = 1;

    for (uint64_t rest = value; rest >= 16; rest /= 16)
        size++;
    out_text(out, "0x");
    for (char *digits = out_claim(out, size); size > 0; value /= 16)
        digits[--size] = hex_digits[value % 16];
}

void out_hex_bytes(output *out, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const uint8_t byte = bytes[i];
        out_char(out, hex_digits[byte / 16]);
        out_char(out, hex_digits[byte % 16]);
    }
}

void out_format(output *out, const char *format, ...)
{
    char text[1024];
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    out_text(out, text);
}

void out_style(output *out, text_style style)
{
    static const char *const codes[] = {
        [STYLE_PLAIN] = "\033[0m",      [STYLE_BOLD] = "\033[1m",     [STYLE_GOOD] = "\033[1;32m",
        [STYLE_WARNING] = "\033[1;35m", [STYLE_ERROR] = "\033[1;31m",
    };

    if (out->colour) {
        out_text(out, codes[style]);
        out->flushed -= strlen(codes[style]);
    }
}

void out_styled(output *out, text_style style, const char *text)
{
    out_style(out, style);
    out_text(out, text);
    out_style(out, STYLE_PLAIN);
}
