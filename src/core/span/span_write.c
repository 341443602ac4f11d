#include "core/span/span_write.h"

void pegate_buffer_put(span_buffer buffer, uint64_t offset, uint32_t size, uint64_t value)
{
    if (!range_fits(offset, size, buffer.size))
        return;
    /*@ MEANING(STILL_AS_IT_WAS(buffer, is_watched(offset, size)))
        loop assigns i, value, buffer.data[0 .. buffer.size - 1]; loop variant size - i; */
    for (uint32_t i = 0; i < size; i++) {
        buffer.data[(size_t)offset + i] = (uint8_t)value;
        value >>= 8;
    }
}

void pegate_buffer_zero(span_buffer buffer, uint64_t offset, uint64_t size)
{
    if (size != 0 && range_fits(offset, size, buffer.size))
        port_zero(buffer.data + (size_t)offset, (size_t)size);
}

void pegate_buffer_copy(span_buffer buffer, uint64_t offset, pegate_bytes from)
{
    if (from.size != 0 && range_fits(offset, from.size, buffer.size))
        port_copy(buffer.data + (size_t)offset, from.data, from.size);
}
