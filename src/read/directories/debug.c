#include "core/span/span_text.h"
#include "read/directories/records.h"
#include "read/directories/table.h"

#include <pegate/debug.h>

/* The first four bytes of an entry's data. */
enum {
    TD32_FB09 = 0x39304246, /* "FB09" */
    TD32_FB0A = 0x41304246  /* "FB0A" */
};

/* Where a CodeView record keeps what identifies its PDB. */
typedef struct {
    uint8_t id_at, id_size, age_at, path_at;
} codeview_layout;

static const codeview_layout rsds_layout = {
    .id_at = 4, .id_size = 16, .age_at = 20, .path_at = 24
};
static const codeview_layout nb10_layout = {
    .id_at = 8, .id_size = 4, .age_at = 12, .path_at = 16
};

/* Data that has no RVA is not loaded, and is found by its file pointer. */
static pegate_status find_data(const pegate_image *image, pegate_debug *entry)
{
    const uint32_t origin = image->internal.origin;

    if (entry->size_of_data == 0)
        return PEGATE_OK;
    const pegate_status status =
        entry->address_of_raw_data != 0
            ? pegate_rva_read(image, entry->address_of_raw_data, entry->size_of_data, &entry->data)
            : PEGATE_ERR_MAPPED;
    if (status == PEGATE_OK || image_is_mapped(image))
        return status;
    if (entry->pointer_to_raw_data <= origin)
        return PEGATE_ERR_UNMAPPED;
    entry->data =
        span_slice(image->bytes, entry->pointer_to_raw_data - origin, entry->size_of_data);
    return entry->data.size != 0 ? PEGATE_OK : PEGATE_ERR_TRUNCATED;
}

static pegate_debug decode_entry(const pegate_image *image, pegate_bytes record)
{
    pegate_debug entry = { .characteristics = record_u32(record, 0),
                           .time_date_stamp = record_u32(record, 4),
                           .major_version = record_u16(record, 8),
                           .minor_version = record_u16(record, 10),
                           .type = record_u32(record, DEBUG_TYPE_AT),
                           .size_of_data = record_u32(record, DEBUG_SIZE_AT),
                           .address_of_raw_data = record_u32(record, DEBUG_RVA_AT),
                           .pointer_to_raw_data = record_u32(record, DEBUG_POINTER_AT) };

    entry.data_status = find_data(image, &entry);
    return entry;
}

static void decode_pdb(pegate_debug *entry, codeview_layout layout)
{
    if (entry->data.size < layout.path_at) {
        entry->data_status = PEGATE_ERR_TRUNCATED;
        entry->data.size = 0;
        return;
    }
    entry->pdb_id = span_slice(entry->data, layout.id_at, layout.id_size);
    entry->pdb_age = span_u32(entry->data, layout.age_at);
    entry->pdb_path =
        pegate_span_until_nul(span_clip(entry->data, layout.path_at, entry->data.size));
}

static void decode_codeview(pegate_debug *entry)
{
    const uint32_t signature = span_u32(entry->data, 0);

    if (signature == CODEVIEW_RSDS)
        decode_pdb(entry, rsds_layout);
    else if (signature == CODEVIEW_NB10)
        decode_pdb(entry, nb10_layout);
}

void pegate_debug_begin(pegate_debug_iter *iter, const pegate_image *image)
{
    const uint32_t size = pegate_table_begin(&iter->walk, image, PEGATE_DIRECTORY_DEBUG).size;
    const uint32_t signature =
        span_u32(decode_entry(image, iter->walk.internal.table.bytes).data, 0);
    /* Borland's linkers store the number of entries. */
    const bool counted =
        size % DEBUG_ENTRY_SIZE != 0 && (signature == TD32_FB09 || signature == TD32_FB0A);

    iter->internal.end = counted ? wide_index(0, size, DEBUG_ENTRY_SIZE) : size;
}

pegate_status pegate_debug_next(pegate_debug_iter *iter, pegate_debug *entry)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t start = walk->internal.table.rva;
    uint32_t at;

    if (!range_fits(walk->internal.position, DEBUG_ENTRY_SIZE, iter->internal.end))
        return walk_end(walk);
    *entry = decode_entry(walk->internal.image, table_next(walk, DEBUG_ENTRY_SIZE, &at));
    entry->offset = at;
    /* Old GenFw counts the data that follows the entries into the directory's Size. */
    if (entry->size_of_data != 0 && entry->address_of_raw_data > start)
        iter->internal.end = smaller(iter->internal.end, entry->address_of_raw_data - start);
    if (entry->type == PEGATE_DEBUG_CODEVIEW)
        decode_codeview(entry);
    if (entry->type == PEGATE_DEBUG_EX_DLL_CHARACTERISTICS)
        entry->ex_dll_characteristics = (uint32_t)pegate_span_uint(entry->data, 0, 4);
    return walk_charge(walk, entry->pdb_path.size, at);
}
