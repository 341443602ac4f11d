/*
 * Statuses, byte views and the iterator idiom.
 *
 * These hold for every function:
 *  - Pointers must be valid and not NULL, unless the contract says otherwise. An output must not
 *    overlap an input or another output.
 *  - An output has a meaning only after PEGATE_OK, unless the contract says otherwise.
 *  - Input bytes may have any value and alignment, and may change at any time. The answers may
 *    then be stale, but no access leaves the buffers that the caller passed. That is memory safety
 *    only: to run what you have verified, first copy the file to where nobody else can write.
 *  - Nothing is allocated and nothing is global, so threads can share one pegate_image.
 *  - Members named `internal` or `reserved` are not part of the API. Nor are the .def files, but
 *    for the constants that the headers make of them.
 */
#ifndef PEGATE_BASE_H
#define PEGATE_BASE_H

/*
 * A port header takes the place of the standard ones. It supplies uint8_t to uint64_t, int32_t,
 * size_t, uintptr_t, bool, true, false, NULL, offsetof, memcpy, memset and memcmp. One that only
 * maps those three functions, with or without the compiler's <stddef.h>, gets the rest as usual.
 */
#ifdef PEGATE_PORT_HEADER
#include PEGATE_PORT_HEADER
#endif
/*
 * Include the standard headers unless the port supplied the types. It did not if offsetof is
 * missing, or if <stddef.h> was included and `true` is missing.
 */
#if !defined(PEGATE_PORT_HEADER) || !defined(offsetof) ||                                          \
    (!defined(true) && (defined(_STDDEF_H) || defined(__STDDEF_H)))
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#endif

#define PEGATE_VERSION "0.1.0"

#if defined(__GNUC__) || defined(__clang__)
#define PEGATE_MUST_USE __attribute__((warn_unused_result))
#else
#define PEGATE_MUST_USE
#endif

/* Only the build of the shared library defines this, to mark what it exports. */
#ifndef PEGATE_API
#define PEGATE_API
#endif

/*
 * The member that holds a DLL's name is called `dll`. If that is a macro in your tree, as in
 * U-Boot, have the port header define this as another name. The layout stays the same.
 */
#ifndef PEGATE_DLL_MEMBER
#define PEGATE_DLL_MEMBER dll
#endif

#ifdef __cplusplus
#define PEGATE_BEGIN_DECLS extern "C" {
#define PEGATE_END_DECLS }
#else
#define PEGATE_BEGIN_DECLS
#define PEGATE_END_DECLS
#endif

/* PEGATE_OK is 0. statuses.def lists the others. Treat one that you do not know as a failure. */
typedef enum pegate_status {
#define PEGATE_STATUS(name, id, text) PEGATE_##name,
#include <pegate/statuses.def>
#undef PEGATE_STATUS
} pegate_status;

/* A view of the caller's input. Text comes without a terminator and may hold any byte. */
typedef struct pegate_bytes {
    const uint8_t *data;
    size_t size;
} pegate_bytes;

/* Not part of the API: a stretch of the image that an iterator reads. */
typedef struct pegate_internal_table {
    pegate_bytes bytes;
    uint32_t rva;
    uint32_t offset; /* in the file; with no bytes there, of the field that led here */
    uint32_t extent; /* in memory: the bytes, then zero fill */
    uint32_t own;    /* of the bytes, those before any other section; unused in the core */
} pegate_internal_table;

/*
 * The first member of every iterator. All iterators work alike:
 *
 *     pegate_section_iter iter;
 *     pegate_section section;
 *     pegate_section_begin(&iter, &image);
 *     while (pegate_section_next(&iter, &section) == PEGATE_OK)
 *         use(&section);
 *     if (iter.walk.status != PEGATE_END)
 *         fail(iter.walk.status, iter.walk.error_offset);
 *
 * `begin` cannot fail: the first `next` returns what it found wrong. An absent table is an empty
 * one. After the end or an error, `next` keeps returning the same status. The image must outlive
 * the iterator.
 */
typedef struct pegate_walk {
    pegate_status status;  /* PEGATE_OK until the walk ends or fails */
    uint32_t error_offset; /* after an error: the file offset of the field at fault */
    uint64_t work;         /* bytes read through the file's own pointers; see PEGATE_WORK_FACTOR */
    struct {
        const struct pegate_image *image;
        pegate_internal_table table;
        uint32_t position; /* of the next record */
        uint32_t reserved[3];
    } internal;
} pegate_walk;

/*
 * A walk whose work would pass this many times the input's size ends with PEGATE_ERR_LIMIT.
 * Only tables that share their entries or strings many times over get there. In the trusted
 * core only the names of sections can do that. Its other walks end with their tables.
 */
#define PEGATE_WORK_FACTOR 3

#endif
