#include "cli/input/loader_entry.h"
#include "cli/input/small_file.h"

#include <string.h>

static bool is_blank(uint8_t byte)
{
    return byte == ' ' || byte == '\t';
}

static pegate_bytes trimmed(pegate_bytes text)
{
    while (text.size != 0 && is_blank(text.data[0]))
        text = bytes_after(text, 1);
    while (text.size != 0 && is_blank(text.data[text.size - 1]))
        text.size--;
    return text;
}

static pegate_bytes without_quotes(pegate_bytes text)
{
    if (text.size < 2 || text.data[0] != '"' || text.data[text.size - 1] != '"')
        return text;
    return bytes_before(bytes_after(text, 1), text.size - 2);
}

/* The text ends at a NUL. */
static pegate_bytes take_line(pegate_bytes *rest)
{
    size_t size = 0;

    while (size < rest->size && strchr("\r\n", rest->data[size]) == NULL)
        size++;
    const pegate_bytes line = bytes_before(*rest, size);

    *rest = bytes_after(*rest, size < rest->size && rest->data[size] != 0 ? size + 1 : rest->size);
    return line;
}

pegate_bytes loader_entry_value(pegate_bytes text, const char *key)
{
    pegate_bytes value = { text.data, 0 };

    while (text.size != 0) {
        const pegate_bytes line = trimmed(take_line(&text));
        const pegate_bytes after_key = bytes_after(line, strlen(key));

        if (bytes_start_with(line, key, strlen(key)) && after_key.size != 0 &&
            is_blank(after_key.data[0]))
            value = without_quotes(trimmed(after_key));
    }
    return value;
}
