/* Archives: members with 60-byte headers of text, each padded to an even offset. */
#include "core/image/walk.h"
#include "core/span/span_text.h"

#include <pegate/archive.h>

enum { ARCHIVE_SIGNATURE_SIZE = 8, MEMBER_HEADER_SIZE = 60 };

/* The fields of a member's header that matter here. The name comes first. */
enum { MEMBER_NAME_WIDTH = 16, MEMBER_SIZE_AT = 48, MEMBER_SIZE_WIDTH = 10, MEMBER_END_AT = 58 };
enum { MEMBER_HEADER_END = 0x0a60 /* "`\n" */ };

/* The walk's table is the member that holds the long names, once that has been passed. */
void pegate_member_begin(pegate_member_iter *iter, const pegate_image *image)
{
    pegate_walk_start(&iter->walk, image);
    iter->walk.internal.position = ARCHIVE_SIGNATURE_SIZE;
    if (image->format != PEGATE_FORMAT_ARCHIVE)
        walk_end(&iter->walk);
}

static pegate_bytes without_last(pegate_bytes text, uint8_t character)
{
    /*@ loop invariant text.size <= \at(text.size, Pre);
        loop assigns text.size; loop variant text.size; */
    while (text.size != 0 && span_u8(text, text.size - 1) == character)
        text.size--;
    return text;
}

static bool has_prefix(pegate_bytes text, pegate_bytes prefix)
{
    return span_equal(span_clip(text, 0, prefix.size), prefix);
}

/* The number after the first `skip` characters of a name, or LARGEST_U64 if that is no number. */
static uint64_t number_in(pegate_bytes name, uint32_t skip)
{
    return pegate_span_decimal(span_clip(name, skip, name.size));
}

/* Reads the next member, whatever it is, with its name as stored. */
static pegate_status read_member(pegate_walk *walk, pegate_member *member)
{
    const pegate_bytes file = walk->internal.image->bytes;
    const uint32_t at = walk->internal.position;
    const pegate_bytes header = span_slice(file, at, MEMBER_HEADER_SIZE);
    const uint64_t size = pegate_span_decimal(
        without_last(span_slice(header, MEMBER_SIZE_AT, MEMBER_SIZE_WIDTH), ' '));

    if (header.size == 0)
        return at == file.size ? walk_end(walk) : walk_stop(walk, PEGATE_ERR_TRUNCATED, at);
    if (span_u16(header, MEMBER_END_AT) != MEMBER_HEADER_END || size == LARGEST_U64)
        return walk_stop(walk, PEGATE_ERR_ARCHIVE_HEADER, at);
    if (!span_has(file, at + MEMBER_HEADER_SIZE, size))
        return walk_stop(walk, PEGATE_ERR_TRUNCATED, at + MEMBER_SIZE_AT);
    *member = (pegate_member){ .name = without_last(span_slice(header, 0, MEMBER_NAME_WIDTH), ' '),
                               .data = span_slice(file, at + MEMBER_HEADER_SIZE, size),
                               .offset = at + MEMBER_HEADER_SIZE };
    walk->internal.position = (uint32_t)smaller(aligned_up(member->offset + size, 2), file.size);
    return PEGATE_OK;
}

/* "/123" is an offset into the long names; BSD's "#1/12" the length of a name before the data. */
static void resolve_name(pegate_walk *walk, pegate_member *member)
{
    const uint32_t header = member->offset - MEMBER_HEADER_SIZE;
    const pegate_bytes stored = member->name;

    if (span_u8(stored, 0) == '/') {
        const pegate_bytes rest =
            span_clip(walk->internal.table.bytes, number_in(stored, 1), LARGEST_U32);
        /* Microsoft ends a name with a NUL, and GNU with "/\n". */
        member->name = pegate_span_until(rest, '\0', '\n');
        if (rest.size == 0)
            walk_stop(walk, PEGATE_ERR_SYMBOL_NAME, header);
        walk_charge(walk, member->name.size, header);
    } else if (has_prefix(stored, SPAN_OF_LITERAL("#1/")) &&
               number_in(stored, 3) <= member->data.size) {
        const pegate_bytes name = span_clip(member->data, 0, number_in(stored, 3));
        *member = (pegate_member){ .name = pegate_span_until_nul(name),
                                   .data = span_clip(member->data, name.size, LARGEST_U32),
                                   .offset = member->offset + (uint32_t)name.size };
    }
    member->name = without_last(member->name, '/');
}

pegate_status pegate_member_next(pegate_member_iter *iter, pegate_member *member)
{
    pegate_walk *walk = &iter->walk;

    /*@ loop invariant walk_fine(walk); loop assigns PLACE_AND_TABLE(walk), *member;
        loop variant LARGEST_U32 - walk->internal.position; */
    while (walk_ok(walk) && read_member(walk, member) == PEGATE_OK) {
        if (span_equal(member->name, SPAN_OF_LITERAL("//")))
            walk->internal.table.bytes = member->data;
        /* Indexes are named "/", "/SYM64/", "/<ECSYMBOLS>/" and the like. */
        if (span_u8(member->name, 0) == '/' && number_in(member->name, 1) == LARGEST_U64)
            continue;
        resolve_name(walk, member);
        if (!has_prefix(member->name, SPAN_OF_LITERAL("__.SYMDEF")))
            break;
    }
    return walk->status;
}
