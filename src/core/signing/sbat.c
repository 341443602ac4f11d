/* SBAT's comma-separated rows, parsed in place and by length. */
#include "core/image/part.h"
#include "core/image/walk.h"
#include "core/span/span_text.h"

#include <pegate/sbat.h>

/* U+FEFF in UTF-8: EF BB BF */
enum { BYTE_ORDER_MARK = 0xbfbbef, BYTE_ORDER_MARK_SIZE = 3 };
enum { LARGEST_GENERATION = 0xffff };

/* What the rows must look like. A level is a list as shim reads it, which is more lenient. */
typedef enum { SBAT_OF_IMAGE, SBAT_OF_LIST, SBAT_OF_LEVEL } sbat_grammar;

static uint32_t first_row_at(pegate_bytes text)
{
    const bool has_mark = pegate_span_uint(text, 0, BYTE_ORDER_MARK_SIZE) == BYTE_ORDER_MARK;

    return has_mark ? BYTE_ORDER_MARK_SIZE : 0;
}

static void start_text(pegate_walk *walk, pegate_bytes bytes, uint32_t offset)
{
    span_assign(&walk->internal.table.bytes, bytes);
    walk->internal.table.offset = offset;
    walk->internal.position = first_row_at(bytes);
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
    if (bytes.size == 0) /* The status sticks, so no row is read. */
        walk_stop(walk, PEGATE_ERR_TRUNCATED, offset + SECTION_RAW_SIZE_AT);
    iter->internal.has_section = 1;
    start_text(walk, bytes, pointer);
}

void pegate_sbat_begin(pegate_sbat_iter *iter, const pegate_image *image)
{
    iter->internal.grammar = SBAT_OF_IMAGE;
    iter->internal.has_section = 0;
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

static void begin_plain_text(pegate_sbat_iter *iter, pegate_bytes text, sbat_grammar grammar)
{
    iter->internal.grammar = (uint32_t)grammar;
    iter->internal.has_section = 1;
    pegate_walk_start(&iter->walk, &pegate_no_image);
    if (!range_fits(0, text.size, LARGEST_U32)) {
        walk_stop(&iter->walk,
                  grammar == SBAT_OF_IMAGE ? PEGATE_ERR_TOO_LARGE : PEGATE_ERR_SBAT_LIST, 0);
        return;
    }
    start_text(&iter->walk, text, 0);
    if (grammar != SBAT_OF_LIST)
        return;
    const size_t end = pegate_span_until_nul(text).size;
    if (!pegate_span_is_zero(span_clip(text, end, text.size)))
        walk_stop(&iter->walk, PEGATE_ERR_SBAT_LIST, (uint32_t)end);
}

void pegate_sbat_text_begin(pegate_sbat_iter *iter, pegate_bytes text)
{
    begin_plain_text(iter, text, SBAT_OF_IMAGE);
}

void pegate_sbat_list_begin(pegate_sbat_iter *iter, pegate_bytes list)
{
    begin_plain_text(iter, list, SBAT_OF_LIST);
}

/* The field at `*at`, which then moves past its comma. */
static pegate_bytes take_field(pegate_bytes line, uint64_t *at)
{
    const pegate_bytes field = pegate_span_until(span_clip(line, *at, line.size), ',', ',');

    *at += (uint64_t)field.size + 1;
    return field;
}

/* As shim's atoi, into 16 bits: spaces and tabs, then digits up to anything else. */
static uint32_t lenient_generation(pegate_bytes text)
{
    size_t at = 0;
    uint32_t value = 0;

    /*@ loop assigns at; loop variant text.size - at; */
    while (span_u8(text, at) == ' ' || span_u8(text, at) == '\t')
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
static bool is_blank(pegate_bytes line, sbat_grammar grammar)
{
    /*@ loop assigns i; loop variant line.size - i; */
    for (size_t i = 0; i < line.size; i++) {
        const uint8_t character = span_u8(line, i);
        if (grammar != SBAT_OF_LIST || (character != ' ' && character != '\t' && character != ','))
            return false;
    }
    return true;
}

static bool parse_row(pegate_bytes line, sbat_grammar grammar, pegate_sbat_row *row)
{
    uint64_t at = 0;

    span_assign(&row->component, take_field(line, &at));
    const pegate_bytes generation = take_field(line, &at);
    const bool has_third_field = at <= line.size;
    span_assign(&row->vendor, take_field(line, &at));
    span_assign(&row->package, take_field(line, &at));
    span_assign(&row->version, take_field(line, &at));
    span_assign(&row->url, take_field(line, &at));
    row->generation = lenient_generation(generation);
    if (grammar == SBAT_OF_LIST)
        return is_plain_name(row->component) &&
               pegate_span_decimal(generation) <= LARGEST_GENERATION;
    if (row->component.size == 0 || generation.size == 0)
        return false;
    if (grammar == SBAT_OF_LEVEL)
        return !has_third_field || row->vendor.size != 0;
    return row->vendor.size != 0 && row->package.size != 0 && row->version.size != 0 &&
           row->url.size != 0;
}

/*
 * Where the line after the one that ends at `end` starts. The text stops at a NUL, but shim steps
 * over one that follows an empty line, such as it sees between CR and LF. Rows can hide there.
 */
static uint64_t next_line_start(pegate_bytes text, uint64_t end, bool was_empty)
{
    if (span_u8(text, end) == 0)
        return text.size;
    return was_empty && span_u8(text, end + 1) == 0 ? end + 2 : end + 1;
}

pegate_status pegate_sbat_next(pegate_sbat_iter *iter, pegate_sbat_row *row)
{
    pegate_walk *walk = &iter->walk;
    const pegate_bytes text = walk->internal.table.bytes;
    const sbat_grammar grammar = (sbat_grammar)iter->internal.grammar;
    const uint32_t size = (uint32_t)text.size;

    /*@ loop invariant walk->internal.position >= \at(iter->walk.internal.position, Pre);
        loop assigns walk->internal.position; loop variant size - walk->internal.position; */
    while (walk_ok(walk) && walk->internal.position < size) {
        const uint32_t at = walk->internal.position;
        const pegate_bytes line =
            pegate_span_until_nul(pegate_span_until(span_clip(text, at, size), '\n', '\r'));
        const uint64_t next =
            next_line_start(text, wide_add(at, (uint32_t)line.size), line.size == 0);

        walk->internal.position = (uint32_t)smaller(next, size);
        if (is_blank(line, grammar))
            continue;
        row->offset = walk_offset(walk, at);
        if (parse_row(line, grammar, row))
            return PEGATE_OK;
        return walk_stop(walk,
                         grammar == SBAT_OF_IMAGE ? PEGATE_ERR_SBAT_ROW : PEGATE_ERR_SBAT_LIST,
                         row->offset);
    }
    return walk_end(walk);
}

/*
 * Reads the whole list, so that a fault after the match fails too. If no row matches, `required` is
 * 0 and nothing is revoked.
 */
static pegate_status look_up(pegate_bytes list, sbat_grammar grammar, pegate_bytes component,
                             pegate_sbat_verdict *verdict)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;
    bool found = false;

    verdict->required = 0;
    begin_plain_text(&iter, list, grammar);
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

static pegate_status judge_rows(pegate_sbat_iter *rows, pegate_bytes list, sbat_grammar grammar,
                                pegate_sbat_verdict *verdict)
{
    *verdict = (pegate_sbat_verdict){ .required = 0 };
    /* With no name to match, this only parses the list, which an image without rows would not. */
    pegate_status status = look_up(list, grammar, span_slice(list, 0, 0), verdict);

    /*@ loop invariant walk_fine(&rows->walk);
        loop assigns WALK_STATE(&rows->walk), SBAT_ROW(&verdict->row), verdict->required,
       verdict->error_offset, status; loop variant LARGEST_U32 - rows->walk.internal.position; */
    while (status == PEGATE_OK && pegate_sbat_next(rows, &verdict->row) == PEGATE_OK)
        status = look_up(list, grammar, verdict->row.component, verdict);
    if (status != PEGATE_OK)
        return status;
    verdict->error_offset = rows->walk.error_offset;
    if (rows->walk.status != PEGATE_END)
        return rows->walk.status;
    return rows->internal.has_section ? PEGATE_OK : PEGATE_ABSENT;
}

pegate_status pegate_sbat_check(const pegate_image *image, pegate_bytes list,
                                pegate_sbat_verdict *verdict)
{
    pegate_sbat_iter rows;

    pegate_sbat_begin(&rows, image);
    return judge_rows(&rows, list, SBAT_OF_LIST, verdict);
}

pegate_status pegate_sbat_judge(pegate_sbat_iter *rows, pegate_bytes level,
                                pegate_sbat_verdict *verdict)
{
    /* A walk that was used before would pass without its first rows being judged. */
    rows->walk.internal.position = first_row_at(rows->walk.internal.table.bytes);
    if (rows->walk.status == PEGATE_END)
        rows->walk.status = PEGATE_OK;
    return judge_rows(rows, level, SBAT_OF_LEVEL, verdict);
}
