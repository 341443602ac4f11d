/* Resources, version information and the manifest. Names and strings here are UTF-16LE. */
#ifndef PEGATE_RESOURCES_H
#define PEGATE_RESOURCES_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

enum { PEGATE_RESOURCE_VERSION = 16, PEGATE_RESOURCE_MANIFEST = 24 };

typedef struct pegate_resource_id {
    pegate_bytes name; /* if `is_named` */
    uint32_t number;   /* if not */
    bool is_named;
} pegate_resource_id;

/* pegate_rva_read gives the data. */
typedef struct pegate_resource {
    pegate_resource_id type;
    pegate_resource_id name;
    pegate_resource_id language;
    uint32_t rva;
    uint32_t size;
    uint32_t code_page;
    uint32_t offset; /* of the entry that holds these three, in the file */
} pegate_resource;

typedef struct pegate_resource_iter {
    pegate_walk walk;
    struct {
        pegate_resource_id ids[3];
        uint32_t next[3], left[3], depth, reserved;
    } internal;
} pegate_resource_iter;

/* Each version is four numbers, the major one first. All is 0 if the resource has only strings. */
typedef struct pegate_version {
    uint16_t file_version[4];
    uint16_t product_version[4];
    uint32_t file_flags_mask;
    uint32_t file_flags;
    uint32_t file_os;
    uint32_t file_type;
    uint32_t file_subtype;
} pegate_version;

typedef struct pegate_version_string {
    pegate_bytes language; /* the key of its table, such as "040904b0" */
    pegate_bytes key;
    pegate_bytes value;
} pegate_version_string;

typedef struct pegate_version_string_iter {
    pegate_walk walk;
    struct {
        pegate_bytes language;
        uint32_t ends[3], depth;
    } internal;
} pegate_version_string_iter;

/* Starts a walk over the tree's leaves, in table order. */
PEGATE_API void pegate_resource_begin(pegate_resource_iter *iter, const pegate_image *image);

/* The next resource. PEGATE_ERR_RESOURCE_TREE for a tree that loops or is not three deep. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_resource_next(pegate_resource_iter *iter,
                                                              pegate_resource *resource);

/*
 * Finds the first resource with these ids, or returns PEGATE_ABSENT. An id may be NULL, for any.
 * Names match without regard to ASCII case. After an error, `resource->offset` locates it.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_resource_find(const pegate_image *image,
                                                              const pegate_resource_id *type,
                                                              const pegate_resource_id *name,
                                                              const pegate_resource_id *language,
                                                              pegate_resource *resource);

/* Views the first manifest, usually XML in UTF-8. PEGATE_ABSENT if there is none. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_manifest_read(const pegate_image *image,
                                                              pegate_bytes *manifest);

/* Reads the fixed part of the first version resource. PEGATE_ABSENT if there is none. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_version_read(const pegate_image *image,
                                                             pegate_version *version);

/* Starts a walk over that resource's strings, in every language. */
PEGATE_API void pegate_version_string_begin(pegate_version_string_iter *iter,
                                            const pegate_image *image);

/* The next string. */
PEGATE_API PEGATE_MUST_USE pegate_status
pegate_version_string_next(pegate_version_string_iter *iter, pegate_version_string *string);

PEGATE_END_DECLS

#endif
