/* The members of .lib and .a archives. pegate_open opens a member's data. */
#ifndef PEGATE_ARCHIVE_H
#define PEGATE_ARCHIVE_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef struct pegate_member {
    pegate_bytes name; /* a long one resolved */
    pegate_bytes data;
    uint32_t offset; /* of the data, in the archive */
} pegate_member;

typedef struct pegate_member_iter {
    pegate_walk walk;
} pegate_member_iter;

/* Starts a walk over the members, less the archive's own indexes. Other formats have none. */
PEGATE_API void pegate_member_begin(pegate_member_iter *iter, const pegate_image *image);

/* The next member. Fails with PEGATE_ERR_ARCHIVE_HEADER, _TRUNCATED, _SYMBOL_NAME or _LIMIT. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_member_next(pegate_member_iter *iter,
                                                            pegate_member *member);

PEGATE_END_DECLS

#endif
