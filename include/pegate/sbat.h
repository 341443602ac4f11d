/* SBAT: the generations that an image declares in .sbat, and lists that revoke old ones. */
#ifndef PEGATE_SBAT_H
#define PEGATE_SBAT_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef struct pegate_sbat_row {
    pegate_bytes component;
    pegate_bytes vendor; /* in a list's first row, the datestamp */
    pegate_bytes package;
    pegate_bytes version;
    pegate_bytes url;
    uint32_t generation; /* as shim reads it: 16 bits, and 0 if it is not a number */
    uint32_t offset;     /* of the row, in the file or the list */
} pegate_sbat_row;

typedef struct pegate_sbat_iter {
    pegate_walk walk;
    struct {
        uint32_t grammar, has_section;
    } internal;
} pegate_sbat_iter;

typedef struct pegate_sbat_verdict {
    pegate_sbat_row row;   /* after PEGATE_ERR_REVOKED: the image's first revoked row */
    uint32_t required;     /* and the generation that the list asks of it */
    uint32_t error_offset; /* after a parse error: in the file, or for _SBAT_LIST in the list */
} pegate_sbat_verdict;

/* Starts a walk over the image's rows. It has none without a .sbat that shim would read. */
PEGATE_API void pegate_sbat_begin(pegate_sbat_iter *iter, const pegate_image *image);

/* Starts a walk over the same rows in plain bytes, such as a running program's own .sbat. */
PEGATE_API void pegate_sbat_text_begin(pegate_sbat_iter *iter, pegate_bytes text);

/*
 * Starts a walk over a revocation list, such as the SbatLevel variable's contents. This is stricter
 * than shim wherever shim would silently revoke nothing: a name must be printable ASCII without
 * spaces, quotes or semicolons, a generation a number below 65536, and no text may follow a NUL.
 */
PEGATE_API void pegate_sbat_list_begin(pegate_sbat_iter *iter, pegate_bytes list);

/*
 * The next row. As in shim, the text ends at a NUL, unless that directly follows an empty line or a
 * CR LF. An image fails with PEGATE_ERR_SBAT_SECTION, _SBAT_ROW, _TRUNCATED or _MAPPED, and
 * a list with PEGATE_ERR_SBAT_LIST.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_sbat_next(pegate_sbat_iter *iter,
                                                          pegate_sbat_row *row);

/*
 * Compares each of the image's rows with the list's first row of exactly its name. Only PEGATE_OK
 * means "not revoked": otherwise PEGATE_ERR_REVOKED, a parse error in either text, or PEGATE_ABSENT
 * for an image with no .sbat, which shim refuses to load. The work is the number of the image's
 * rows times the size of the list, so the list must be the caller's own. As in shim, a .sbat that
 * has no rows passes every list.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_sbat_check(const pegate_image *image,
                                                           pegate_bytes list,
                                                           pegate_sbat_verdict *verdict);

/*
 * pegate_sbat_check for a loader that takes shim's place. `rows` has begun on an image or on
 * plain bytes, and is judged from its first row even if it was used before. `level` is read exactly
 * as shim reads SbatLevel, so it fails with PEGATE_ERR_SBAT_LIST only for a row that has one field,
 * or an empty one among its first three. To see whether a level parses, give it rows of no bytes.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_sbat_judge(pegate_sbat_iter *rows,
                                                           pegate_bytes level,
                                                           pegate_sbat_verdict *verdict);

PEGATE_END_DECLS

#endif
