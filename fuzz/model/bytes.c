/* Numbers and text. */
#include "model/file.h"

#include <string.h>

bool holds(const model_file *file, uint64_t offset, uint64_t size)
{
    return offset <= file->size && size <= file->size - offset;
}

uint64_t number_at(const model_file *file, uint64_t offset, uint64_t width)
{
    const uint64_t present = least(width, left_of(file->size, offset));
    uint64_t value = 0;

    for (uint64_t i = 0; i < present; i++)
        value |= (uint64_t)file->data[offset + i] << 8 * i;
    return value;
}

void store_number(uint8_t *bytes, uint64_t width, uint64_t value)
{
    for (uint64_t i = 0; i < width; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

bool has_bytes(const model_file *file, uint64_t offset, const char *bytes, size_t size)
{
    if (!holds(file, offset, size))
        return false;
    for (size_t i = 0; i < size; i++)
        if (file->data[offset + i] != (uint8_t)bytes[i])
            return false;
    return true;
}

bool is_text(const model_file *file, view bytes, const char *text)
{
    return bytes.size == strlen(text) && has_bytes(file, bytes.offset, text, strlen(text));
}

bool is_zeros(const model_file *file, view bytes)
{
    for (uint64_t i = 0; i < bytes.size; i++)
        if (number_at(file, bytes.offset + i, 1) != 0)
            return false;
    return true;
}

view up_to(const model_file *file, view bytes, uint8_t end)
{
    uint64_t length = 0;

    while (length < bytes.size && number_at(file, bytes.offset + length, 1) != end)
        length++;
    return (view){ bytes.offset, length };
}

view after(view bytes, uint64_t count)
{
    return (view){ bytes.offset + least(count, bytes.size), left_of(bytes.size, count) };
}

int32_t order_of(const model_file *file, view a, view b)
{
    for (uint64_t i = 0; i < least(a.size, b.size); i++) {
        const uint64_t first = number_at(file, a.offset + i, 1);
        const uint64_t second = number_at(file, b.offset + i, 1);

        if (first != second)
            return first < second ? -1 : 1;
    }
    return (a.size > b.size) - (a.size < b.size);
}

uint64_t read_decimal(const model_file *file, view text, uint64_t *value)
{
    uint64_t count = 0;

    for (*value = 0; count < text.size; count++) {
        const uint64_t digit = number_at(file, text.offset + count, 1) - '0';

        if (digit > 9)
            break;
        *value = *value * 10 + digit;
    }
    return count;
}
