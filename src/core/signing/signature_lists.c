/* EFI_SIGNATURE_LIST and EFI_SIGNATURE_DATA, by the UEFI specification. */
#include "core/image/walk.h"

#include <pegate/signature_lists.h>

enum { GUID_SIZE = 16, EFI_TIME_SIZE = 16 };
enum { LIST_SIZE_AT = 16, LIST_EXTRA_SIZE_AT = 20, LIST_ENTRY_SIZE_AT = 24, LIST_HEADER_SIZE = 28 };

typedef struct {
    uint32_t first; /* the GUID's groups, as they are written */
    uint16_t second, third;
    uint8_t rest[8];
    uint8_t hash_size; /* 0 if an entry may have any size */
    uint8_t time_size;
} signature_type;

/* clang-format off */
static const signature_type signature_types[] = {
    [PEGATE_SIGNATURE_X509]        = { 0xa5c059a1, 0x94e4, 0x4aa7, { 0x87, 0xb5, 0xab, 0x15, 0x5c, 0x2b, 0xf0, 0x72 },  0, 0 },
    [PEGATE_SIGNATURE_SHA1]        = { 0x826ca512, 0xcf10, 0x4ac9, { 0xb1, 0x87, 0xbe, 0x01, 0x49, 0x66, 0x31, 0xbd }, 20, 0 },
    [PEGATE_SIGNATURE_SHA256]      = { 0xc1c41626, 0x504c, 0x4092, { 0xac, 0xa9, 0x41, 0xf9, 0x36, 0x93, 0x43, 0x28 }, 32, 0 },
    [PEGATE_SIGNATURE_SHA384]      = { 0xff3e5307, 0x9fd0, 0x48c9, { 0x85, 0xf1, 0x8a, 0xd5, 0x6c, 0x70, 0x1e, 0x01 }, 48, 0 },
    [PEGATE_SIGNATURE_SHA512]      = { 0x093e0fae, 0xa6c4, 0x4f50, { 0x9f, 0x1b, 0xd4, 0x1e, 0x2b, 0x89, 0xc1, 0x9a }, 64, 0 },
    [PEGATE_SIGNATURE_X509_SHA256] = { 0x3bd2a492, 0x96c0, 0x4079, { 0xb4, 0x20, 0xfc, 0xf9, 0x8e, 0xf1, 0x03, 0xed }, 32, EFI_TIME_SIZE },
    [PEGATE_SIGNATURE_X509_SHA384] = { 0x7076876e, 0x80c2, 0x4ee6, { 0xaa, 0xd2, 0x28, 0xb3, 0x49, 0xa6, 0x86, 0x5b }, 48, EFI_TIME_SIZE },
    [PEGATE_SIGNATURE_X509_SHA512] = { 0x446dbf63, 0x2502, 0x4cda, { 0xbc, 0xfa, 0x24, 0x65, 0xd2, 0xb0, 0xfe, 0x9d }, 64, EFI_TIME_SIZE },
};
/* clang-format on */

static bool is_guid_of(pegate_bytes guid, const signature_type *type)
{
    const pegate_bytes rest = { type->rest, sizeof type->rest };

    return span_u32(guid, 0) == type->first && span_u16(guid, 4) == type->second &&
           span_u16(guid, 6) == type->third && span_u64(guid, 8) == span_u64(rest, 0);
}

static pegate_signature_kind kind_of_guid(pegate_bytes guid)
{
    /*@ loop assigns kind; loop variant sizeof(signature_types) - kind; */
    for (size_t kind = PEGATE_SIGNATURE_X509; kind < COUNT_OF(signature_types); kind++)
        if (is_guid_of(guid, &signature_types[kind]))
            return (pegate_signature_kind)kind;
    return PEGATE_SIGNATURE_OTHER;
}

/* The remainder is for the prover, which assumes nothing of an iterator's members. */
static signature_type type_of_kind(pegate_signature_kind kind)
{
    return signature_types[(uint32_t)kind % COUNT_OF(signature_types)];
}

static bool entries_fit(pegate_signature_kind kind, uint32_t entry_size, uint32_t all_size)
{
    const signature_type type = type_of_kind(kind);

    if (all_size == 0)
        return true;
    if (entry_size <= GUID_SIZE || all_size % entry_size != 0)
        return false;
    return type.hash_size == 0 ||
           entry_size == (uint32_t)GUID_SIZE + type.hash_size + type.time_size;
}

void pegate_signature_begin(pegate_signature_iter *iter, pegate_bytes lists)
{
    pegate_walk_start(&iter->walk, &pegate_no_image);
    span_assign(&iter->walk.internal.table.bytes, lists);
    iter->walk.internal.table.extent = (uint32_t)smaller(lists.size, LARGEST_U32);
    iter->internal.list_end = 0;
    if (iter->walk.internal.table.extent != lists.size)
        walk_stop(&iter->walk, PEGATE_ERR_TOO_LARGE, 0);
}

/* Steps over a list's header, or stops the walk. */
static void enter_list(pegate_signature_iter *iter)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t at = walk->internal.position;
    const uint32_t left = walk_left(walk);
    const pegate_bytes header = span_slice(walk->internal.table.bytes, at, LIST_HEADER_SIZE);
    const uint32_t size = span_u32(header, LIST_SIZE_AT);
    const uint64_t entries_at = wide_add(LIST_HEADER_SIZE, span_u32(header, LIST_EXTRA_SIZE_AT));

    iter->internal.kind = kind_of_guid(header);
    iter->internal.entry_size = span_u32(header, LIST_ENTRY_SIZE_AT);
    if (left == 0) {
        walk_end(walk);
    } else if (left < LIST_HEADER_SIZE || size > left) {
        walk_stop(walk, PEGATE_ERR_TRUNCATED, at);
    } else if (entries_at > size || !entries_fit(iter->internal.kind, iter->internal.entry_size,
                                                 size - (uint32_t)entries_at)) {
        walk_stop(walk, PEGATE_ERR_SIGNATURE_LIST, at);
    } else {
        iter->internal.list = at;
        iter->internal.list_end = at + size;
        iter->internal.index = 0;
        walk->internal.position = at + (uint32_t)entries_at;
    }
}

pegate_status pegate_signature_next(pegate_signature_iter *iter, pegate_signature *signature)
{
    pegate_walk *walk = &iter->walk;
    const pegate_bytes lists = walk->internal.table.bytes;

    /*@ loop assigns WALK_STATE(walk), iter->internal;
        loop variant LARGEST_U32 - walk->internal.position + (walk->status == PEGATE_OK ? 1 : 0); */
    while (walk_ok(walk) && walk->internal.position >= iter->internal.list_end)
        enter_list(iter);
    if (!walk_ok(walk))
        return walk->status;
    const pegate_bytes entry =
        span_slice(lists, walk->internal.position, iter->internal.entry_size);
    const uint32_t time_size = type_of_kind(iter->internal.kind).time_size;
    const uint64_t time_at = excess(entry.size, time_size);

    span_assign(&signature->data, span_slice(entry, GUID_SIZE, excess(time_at, GUID_SIZE)));
    span_assign(&signature->type, span_slice(lists, iter->internal.list, GUID_SIZE));
    span_assign(&signature->owner, span_slice(entry, 0, GUID_SIZE));
    span_assign(&signature->revoked, span_slice(entry, time_at, time_size));
    signature->kind = iter->internal.kind;
    signature->offset = walk->internal.position;
    signature->list_offset = iter->internal.list;
    signature->index = iter->internal.index++;
    walk->internal.position += iter->internal.entry_size;
    return PEGATE_OK;
}
