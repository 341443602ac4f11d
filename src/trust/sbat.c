/* SBAT's comma-separated rows, parsed in place and by length. */
#include "core/part.h"
#include "core/span_text.h"
#include "core/walk.h"

#include <pegate/sbat.h>

/* U+FEFF in UTF-8: EF BB BF */
enum { BYTE_ORDER_MARK = 0xbfbbef, BYTE_ORDER_MARK_SIZE = 3 };
enum { LARGEST_GENERATION = 0xffff };

static void start_text(pegate_walk *walk, pegate_bytes bytes, uint32_t offset)
{
    span_assign(&walk->internal.table.bytes, pegate_span_until_nul(bytes));
    walk->internal.table.offset = offset;
    walk->internal.position = pegate_span_uint(bytes, 0, BYTE_ORDER_MARK_SIZE) == BYTE_ORDER_MARK
                                  ? BYTE_ORDER_MARK_SIZE
                                  : 0;
}

/* shim goes by the stored name and the raw size, not by what would be loaded. */
static void take_sbat_section(pegate_sbat_iter *iter, pegate_bytes header, uint32_t offset)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t size = span_u32(header, SECTION_RAW_SIZE_AT);
    const uint32_t pointer = span_u32(header, SECTION_RAW_POINTER_AT);
    const pegate_bytes bytes = span_slice(walk->internal.image->bytes, pointer, size);

    if (iter->internal.has_section || span_u32(header, SECTION_RELOCATIONS_AT) != 0 ||
        span_u16(header, SECTION_RELOCATION_COUNT_AT) != 0)
        walk_stop(walk, PEGATE_ERR_SBAT_SECTION, offset);
    if (!walk_ok(walk) || size == 0 || size < span_u32(header, SECTION_VIRTUAL_SIZE_AT))
        return;
    if (bytes.size == 0)
        walk_stop(walk, PEGATE_ERR_TRUNCATED, offset + SECTION_RAW_SIZE_AT);
    iter->internal.has_section = 1;
    start_text(walk, bytes, pointer);
}

void pegate_sbat_begin(pegate_sbat_iter *iter, const pegate_image *image)
{
    iter->internal.is_list = iter->internal.has_section = 0;
    pegate_walk_start(&iter->walk, image);
    if (image_is_mapped(image))
        walk_stop(&iter->walk, PEGATE_ERR_MAPPED, 0);
    /*@ loop invariant walk_fine(&iter->walk) && iter->walk.internal.image == image;
        loop assigns i, SBAT_STATE(iter); loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; image_is_pe(image) && i < image->section_count; i++) {
        const pegate_bytes header = section_header_bytes(image, i);
        if (span_equal(span_slice(header, 0, 8), SPAN_OF_LITERAL(".sbat\0\0\0")))
            take_sbat_section(iter, header, section_header_offset(image, i));
    }
}

void pegate_sbat_list_begin(pegate_sbat_iter *iter, pegate_bytes list)
{
    iter->internal.is_list = 1;
    iter->internal.has_section = 0;
    pegate_walk_start(&iter->walk, &pegate_no_image);
    if (!range_fits(0, list.size, LARGEST_U32)) {
        walk_stop(&iter->walk, PEGATE_ERR_SBAT_LIST, 0);
        return;
    }
    start_text(&iter->walk, list, 0);
    const size_t end = iter->walk.internal.table.bytes.size;
    if (!pegate_span_is_zero(span_clip(list, end, list.size)))
        walk_stop(&iter->walk, PEGATE_ERR_SBAT_LIST, (uint32_t)end);
}

/* The field at `*at`, which then moves past its comma. */
static pegate_bytes take_field(pegate_bytes line, uint64_t *at)
{
    const pegate_bytes field = pegate_span_until(span_clip(line, *at, line.size), ',', ',');

    *at += (uint64_t)field.size + 1;
    return field;
}

/* As shim's atoi, into 16 bits: spaces, then digits up to anything else. */
static uint32_t lenient_generation(pegate_bytes text)
{
    size_t at = 0;
    uint32_t value = 0;

    /*@ loop assigns at; loop variant text.size - at; */
    while (span_u8(text, at) == ' ')
        at++;
    /*@ loop assigns at, value; loop variant text.size - at; */
    for (; at < text.size; at++) {
        const uint64_t digit = pegate_span_decimal(span_slice(text, at, 1));

        if (digit == LARGEST_U64) /* another character */
            break;
        value = (value * 10 + (uint32_t)digit) & LARGEST_GENERATION;
    }
    return value;
}

static bool is_plain_name(pegate_bytes name)
{
    /*@ loop assigns i; loop variant name.size - i; */
    for (size_t i = 0; i < name.size; i++) {
        const uint8_t character = span_u8(name, i);
        if (character <= ' ' || character > '~' || character == '"' || character == '\'' ||
            character == ';')
            return false;
    }
    return name.size != 0;
}

/* In a list, also the rows that editors and spreadsheets leave. */
static bool is_blank(pegate_bytes line, bool in_list)
{
    /*@ loop assigns i; loop variant line.size - i; */
    for (size_t i = 0; i < line.size; i++) {
        const uint8_t character = span_u8(line, i);
        if (!in_list || (character != ' ' && character != '\t' && character != ','))
            return false;
    }
    return true;
}

static bool parse_row(pegate_bytes line, bool in_list, pegate_sbat_row *row)
{
    uint64_t at = 0;

    span_assign(&row->component, take_field(line, &at));
    const pegate_bytes generation = take_field(line, &at);
    span_assign(&row->vendor, take_field(line, &at));
    span_assign(&row->package, take_field(line, &at));
    span_assign(&row->version, take_field(line, &at));
    span_assign(&row->url, take_field(line, &at));
    row->generation = lenient_generation(generation);
    if (in_list)
        return is_plain_name(row->component) &&
               pegate_span_decimal(generation) <= LARGEST_GENERATION;
    return row->component.size != 0 && generation.size != 0 && row->vendor.size != 0 &&
           row->package.size != 0 && row->version.size != 0 && row->url.size != 0;
}

pegate_status pegate_sbat_next(pegate_sbat_iter *iter, pegate_sbat_row *row)
{
    pegate_walk *walk = &iter->walk;
    const pegate_bytes text = walk->internal.table.bytes;
    const bool in_list = iter->internal.is_list != 0;
    const uint32_t size = (uint32_t)text.size;

    /*@ loop invariant walk->internal.position >= \at(iter->walk.internal.position, Pre);
        loop assigns walk->internal.position; loop variant size - walk->internal.position; */
    while (walk_ok(walk) && walk->internal.position < size) {
        const uint32_t at = walk->internal.position;
        const pegate_bytes line = pegate_span_until(span_clip(text, at, size), '\n', '\r');

        walk->internal.position = (uint32_t)smaller(wide_add(at, (uint32_t)line.size) + 1, size);
        if (is_blank(line, in_list))
            continue;
        row->offset = walk_offset(walk, at);
        if (parse_row(line, in_list, row))
            return PEGATE_OK;
        return walk_stop(walk, in_list ? PEGATE_ERR_SBAT_LIST : PEGATE_ERR_SBAT_ROW, row->offset);
    }
    return walk_end(walk);
}

/* Reads the whole list, so that a fault after the match fails too. No match requires 0. */
static pegate_status look_up(pegate_bytes list, pegate_bytes component,
                             pegate_sbat_verdict *verdict)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;
    bool found = false;

    verdict->required = 0;
    pegate_sbat_list_begin(&iter, list);
    /*@ loop invariant walk_fine(&iter.walk);
        loop assigns WALK_STATE(&iter.walk), SBAT_ROW(&row), found, verdict->required;
        loop variant LARGEST_U32 - iter.walk.internal.position; */
    while (pegate_sbat_next(&iter, &row) == PEGATE_OK) {
        if (!found && span_equal(row.component, component)) {
            verdict->required = row.generation;
            found = true;
        }
    }
    verdict->error_offset = iter.walk.error_offset;
    if (iter.walk.status != PEGATE_END)
        return iter.walk.status;
    return verdict->row.generation < verdict->required ? PEGATE_ERR_REVOKED : PEGATE_OK;
}

pegate_status pegate_sbat_check(const pegate_image *image, pegate_bytes list,
                                pegate_sbat_verdict *verdict)
{
    pegate_sbat_iter iter;

    *verdict = (pegate_sbat_verdict){ .required = 0 };
    /* With no name to match, this only parses the list, which an image without rows would not. */
    pegate_status status = look_up(list, span_slice(list, 0, 0), verdict);

    pegate_sbat_begin(&iter, image);
    /*@ loop invariant walk_fine(&iter.walk);
        loop assigns WALK_STATE(&iter.walk), SBAT_ROW(&verdict->row), verdict->required,
       verdict->error_offset, status; loop variant LARGEST_U32 - iter.walk.internal.position; */
    while (status == PEGATE_OK && pegate_sbat_next(&iter, &verdict->row) == PEGATE_OK)
        status = look_up(list, verdict->row.component, verdict);
    if (status != PEGATE_OK)
        return status;
    verdict->error_offset = iter.walk.error_offset;
    if (iter.walk.status != PEGATE_END)
        return iter.walk.status;
    return iter.internal.has_section ? PEGATE_OK : PEGATE_ABSENT;
}
