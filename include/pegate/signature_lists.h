/* EFI signature lists: the contents of db, dbx and MokList. Nothing here looks inside a
 * certificate. */
#ifndef PEGATE_SIGNATURE_LISTS_H
#define PEGATE_SIGNATURE_LISTS_H

#include <pegate/base.h>

PEGATE_BEGIN_DECLS

typedef enum pegate_signature_kind {
    PEGATE_SIGNATURE_OTHER, /* any type that firmware does not consult for an image */
    PEGATE_SIGNATURE_X509,  /* a certificate in DER */
    PEGATE_SIGNATURE_SHA1,  /* an image's Authenticode digest */
    PEGATE_SIGNATURE_SHA256,
    PEGATE_SIGNATURE_SHA384,
    PEGATE_SIGNATURE_SHA512,
    PEGATE_SIGNATURE_X509_SHA256, /* the hash of a certificate's to-be-signed part */
    PEGATE_SIGNATURE_X509_SHA384,
    PEGATE_SIGNATURE_X509_SHA512
} pegate_signature_kind;

typedef struct pegate_signature {
    pegate_bytes data;    /* never empty; a hash has exactly its algorithm's size */
    pegate_bytes type;    /* its list's GUID, as stored */
    pegate_bytes owner;   /* a GUID too */
    pegate_bytes revoked; /* the EFI_TIME that follows a certificate's hash; otherwise empty */
    pegate_signature_kind kind;
    uint32_t offset;      /* of the entry */
    uint32_t list_offset; /* of its list */
    uint32_t index;       /* in its list */
} pegate_signature;

typedef struct pegate_signature_iter {
    pegate_walk walk;
    struct {
        uint32_t list, list_end, entry_size, index;
        pegate_signature_kind kind;
        uint32_t reserved;
    } internal;
} pegate_signature_iter;

/* Starts a walk over any number of lists, one after the other, as a variable holds them. */
PEGATE_API void pegate_signature_begin(pegate_signature_iter *iter, pegate_bytes lists);

/*
 * The next entry. A list is checked whole before its first entry is returned. Act on a dbx only if
 * the walk reaches PEGATE_END: an entry that was not read forbids nothing. Offsets count from the
 * start of `lists`.
 *
 *   PEGATE_ERR_TRUNCATED       the bytes end inside a list
 *   PEGATE_ERR_SIGNATURE_LIST  a list's sizes disagree with each other or with its type
 *   PEGATE_ERR_TOO_LARGE       there are 4 GiB or more
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_signature_next(pegate_signature_iter *iter,
                                                               pegate_signature *signature);

PEGATE_END_DECLS

#endif
