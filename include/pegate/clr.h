/* The .NET header, its metadata root and the list of streams. What the streams hold is not read. */
#ifndef PEGATE_CLR_H
#define PEGATE_CLR_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef struct pegate_clr_range {
    uint32_t rva;
    uint32_t size;
} pegate_clr_range;

typedef struct pegate_clr {
    uint32_t size;
    uint16_t major_runtime_version;
    uint16_t minor_runtime_version;
    uint32_t flags;
    uint32_t entry_point; /* a token, or with flag 0x10 an RVA */
    pegate_clr_range metadata;
    pegate_clr_range resources;
    pegate_clr_range strong_name_signature;
    pegate_clr_range code_manager_table;
    pegate_clr_range vtable_fixups;
    pegate_clr_range export_address_table_jumps;
    pegate_clr_range managed_native_header;
} pegate_clr;

typedef struct pegate_clr_metadata {
    pegate_bytes version;
    uint16_t major_version;
    uint16_t minor_version;
    uint16_t flags;
    uint16_t stream_count;
} pegate_clr_metadata;

typedef struct pegate_clr_stream {
    pegate_bytes name;
    pegate_bytes data;
    uint32_t offset; /* from the metadata root */
} pegate_clr_stream;

typedef struct pegate_clr_stream_iter {
    pegate_walk walk;
    struct {
        uint32_t left, reserved;
    } internal;
} pegate_clr_stream_iter;

/* Reads the header. PEGATE_ABSENT if there is none. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_clr_read(const pegate_image *image,
                                                         pegate_clr *clr);

/* Reads the metadata root. PEGATE_ABSENT if there is no header. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_clr_metadata_read(const pegate_image *image,
                                                                  pegate_clr_metadata *metadata);

/* Starts a walk over the metadata's streams. */
PEGATE_API void pegate_clr_stream_begin(pegate_clr_stream_iter *iter, const pegate_image *image);

/* The next stream. It lies inside the metadata, or the walk fails with PEGATE_ERR_TRUNCATED. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_clr_stream_next(pegate_clr_stream_iter *iter,
                                                                pegate_clr_stream *stream);

PEGATE_END_DECLS

#endif
