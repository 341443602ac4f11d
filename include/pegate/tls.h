/* The thread-local storage directory. addresses.h has its callbacks. */
#ifndef PEGATE_TLS_H
#define PEGATE_TLS_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

/* The addresses are VAs: subtract the image's `image_base`. */
typedef struct pegate_tls {
    uint64_t start_address_of_raw_data;
    uint64_t end_address_of_raw_data;
    uint64_t address_of_index;
    uint64_t address_of_callbacks;
    uint32_t size_of_zero_fill;
    uint32_t characteristics;
} pegate_tls;

/* Reads the directory. PEGATE_ABSENT if there is none. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_tls_read(const pegate_image *image,
                                                         pegate_tls *tls);

PEGATE_END_DECLS

#endif
