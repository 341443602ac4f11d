/*
 * The exception directory of x64, IA-64, ARM, ARM64, MIPS, Alpha, PowerPC and Windows CE. On other
 * machines it reads as empty. The last four store addresses, which are given here as RVAs.
 */
#ifndef PEGATE_EXCEPTIONS_H
#define PEGATE_EXCEPTIONS_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

typedef struct pegate_exception {
    uint32_t begin_address; /* an RVA; on ARM it has the Thumb bit */
    uint32_t end_address;   /* worked out from the length, where that is what is stored */
    uint32_t unwind_data;   /* its RVA or the handler's, or if `is_packed` the data itself */
    bool is_packed;
} pegate_exception;

typedef struct pegate_exception_iter {
    pegate_walk walk;
    struct {
        pegate_internal_table recent;
        uint32_t count;
        uint16_t format, entry_size;
    } internal;
} pegate_exception_iter;

/* Starts a walk over the functions. */
PEGATE_API void pegate_exception_begin(pegate_exception_iter *iter, const pegate_image *image);

/*
 * Starts a walk over the second table of a hybrid image, which has the functions of its other
 * machine: ARM64 in an ARM64EC image, and x64 in an ARM64X one. The walk fails if the load
 * configuration, which says whether the image is a hybrid, cannot be read.
 */
PEGATE_API void pegate_hybrid_exception_begin(pegate_exception_iter *iter,
                                              const pegate_image *image);

/* The next function. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_exception_next(pegate_exception_iter *iter,
                                                               pegate_exception *function);

/* Bisects both tables for the function that holds `rva`, or returns PEGATE_ABSENT. They must be
 * sorted. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_exception_find(const pegate_image *image,
                                                               uint32_t rva,
                                                               pegate_exception *function);

PEGATE_END_DECLS

#endif
