#include "generator/draft.h"

#include <stdlib.h>

static uint64_t draw(draft *d)
{
    const uint64_t input =
        d->how.entropy_size != 0 ? d->how.entropy[d->draws++ % d->how.entropy_size] : 0;

    d->state = (d->state + input + 1) * UINT64_C(0x9e3779b97f4a7c15);
    d->state ^= d->state >> 31;
    return d->state >> 24;
}

uint64_t fresh(draft *d, uint64_t width)
{
    uint64_t value = 0;

    for (uint64_t i = 0; i < width; i++) {
        const uint64_t byte = choose(d, 1, 0xfe);

        value = value << 8 | (d->how.is_inverted ? 0xff - byte : byte);
    }
    return value;
}

uint64_t choose(draft *d, uint64_t from, uint64_t to)
{
    return from + draw(d) % (to - from + 1);
}

void skip(draft *d, uint64_t size)
{
    d->at += size;
    d->size = greatest(d->size, d->at);
    if (d->size > DRAFT_CAPACITY)
        abort();
}

void align(draft *d, uint64_t unit)
{
    skip(d, round_up(d->at, unit) - d->at);
}

void patch(draft *d, uint64_t at, uint64_t width, uint64_t value)
{
    store_number(&d->bytes[at], width, value);
    note_structural_field(at, width);
}

static void put_content(draft *d, uint64_t width, uint64_t value)
{
    skip(d, width);
    store_number(&d->bytes[d->at - width], width, value);
}

void put(draft *d, uint64_t width, uint64_t value)
{
    skip(d, width);
    patch(d, d->at - width, width, value);
}

void put_known(draft *d, const char *name, uint64_t width, uint64_t value)
{
    intend(name, value);
    put(d, width, value);
}

uint64_t put_fresh(draft *d, const char *name, uint64_t width)
{
    const uint64_t value = fresh(d, width);

    intend(name, value);
    put_content(d, width, value);
    return value;
}

static view written_since(const draft *d, const char *name, uint64_t start)
{
    const view bytes = { start, d->at - start };

    intend_view(name, bytes);
    return bytes;
}

view put_noise(draft *d, const char *name, uint64_t size)
{
    for (uint64_t i = 0; i < size; i++)
        put_content(d, 1, fresh(d, 1));
    return written_since(d, name, d->at - size);
}

static view put_units(draft *d, const char *name, const char *text, uint64_t width)
{
    const uint64_t start = d->at;

    for (; *text != '\0'; text++)
        put_content(d, width, (uint8_t)*text);
    return written_since(d, name, start);
}

view put_text(draft *d, const char *name, const char *text)
{
    return put_units(d, name, text, 1);
}

view put_wide(draft *d, const char *name, const char *text)
{
    return put_units(d, name, text, 2);
}

view put_word(draft *d, const char *name, const char *start)
{
    const view first = put_text(d, NULL, start);

    for (uint64_t left = choose(d, 1, 6); left != 0; left--)
        put_content(d, 1, choose(d, 'a', 'z'));
    return written_since(d, name, first.offset);
}

view put_string(draft *d, const char *name, const char *start)
{
    const view word = put_word(d, name, start);

    skip(d, 1);
    return word;
}

uint64_t rva_here(const draft *d)
{
    return d->at + d->bias;
}

void begin_directory(draft *d, uint32_t index)
{
    align(d, 4);
    d->directories[index].rva = rva_here(d);
}

void end_directory(draft *d, uint32_t index)
{
    d->directories[index].size = rva_here(d) - d->directories[index].rva;
}
