/* Part of verify.c: searching db, dbx, MokListRT, MokListX and the vendor's lists. */
#include "../gate.h"

/* A hash of some type, or else a certificate that verifies a signature over the hash. */
typedef struct {
    CHAR16 *list_name;
    EFI_GUID list_vendor;
    UINT8 *hash;
    size_t hash_size;
    EFI_GUID type;
    const WIN_CERTIFICATE_EFI_PKCS *signature;
} list_query;

/* A list that is not known to admit files is taken for one that forbids them. */
static bool admits(const list_query *query)
{
    return StrCmp(query->list_name, L"db") == 0 || StrCmp(query->list_name, L"vendor_db") == 0 ||
           StrCmp(query->list_name, L"MokListRT") == 0;
}

/* A list that was not read whole admits nothing, and forbids everything. */
static CHECK_STATUS unread(const list_query *query)
{
    console_print(L"pegate: could not read all of %s\n", query->list_name);
    gate_was_stricter = true;
    return admits(query) ? DATA_NOT_FOUND : DATA_FOUND;
}

static bool certificate_verifies(const list_query *query, const pegate_signature *entry)
{
    const WIN_CERTIFICATE_EFI_PKCS *signature = query->signature;
    UINT8 *certificate = (UINT8 *)entry->data.data;

    /* Stock shim sees only the first certificate of a list. Here the others forbid, too. */
    if ((entry->index != 0 && admits(query)) || !verify_x509(certificate, entry->data.size) ||
        !verify_eku(certificate, entry->data.size))
        return false;
    const bool verifies =
        AuthenticodeVerify(signature->CertData, signature->Hdr.dwLength - sizeof signature->Hdr,
                           certificate, entry->data.size, query->hash, query->hash_size);

    if (verifies && entry->index != 0)
        gate_was_stricter = true;
    return verifies;
}

static bool matches(const list_query *query, const pegate_signature *entry)
{
    if (CompareMem(entry->type.data, &query->type, sizeof query->type) != 0)
        return false;
    if (query->signature != NULL)
        return certificate_verifies(query, entry);
    return entry->data.size == query->hash_size &&
           CompareMem(entry->data.data, query->hash, query->hash_size) == 0;
}

static CHECK_STATUS search(const list_query *query, const void *lists, size_t size)
{
    pegate_signature_iter iter;
    pegate_signature entry, found = { 0 };

    pegate_signature_begin(&iter, (pegate_bytes){ lists, size });
    while (pegate_signature_next(&iter, &entry) == PEGATE_OK)
        if (found.data.size == 0 && matches(query, &entry))
            found = entry;
    if (EFI_ERROR(gate_walk_ended(&iter.walk)))
        return unread(query);
    if (found.data.size == 0)
        return DATA_NOT_FOUND;
    /* The TPM gets the whole entry: the owner, and the data that follows it. */
    (void)tpm_measure_variable(query->list_name, query->list_vendor,
                               found.owner.size + found.data.size, (void *)found.owner.data);
    return DATA_FOUND;
}

static CHECK_STATUS search_variable(const list_query *query)
{
    UINT8 *lists = NULL;
    UINTN size = 0;
    const EFI_STATUS status = get_variable(query->list_name, &lists, &size, query->list_vendor);

    if (status == EFI_NOT_FOUND)
        return VAR_NOT_FOUND;
    if (EFI_ERROR(status))
        return unread(query);
    const CHECK_STATUS answer = search(query, lists, size);

    FreePool(lists);
    return answer;
}

/* The four functions that shim's policy calls. */

static CHECK_STATUS check_db_cert_in_ram(EFI_SIGNATURE_LIST *lists, UINTN size,
                                         WIN_CERTIFICATE_EFI_PKCS *signature, UINT8 *hash,
                                         CHAR16 *name, EFI_GUID vendor)
{
    return search(
        &(list_query){ name, vendor, hash, SHA256_DIGEST_SIZE, EFI_CERT_TYPE_X509_GUID, signature },
        lists, size);
}

static CHECK_STATUS check_db_cert(CHAR16 *name, EFI_GUID vendor,
                                  WIN_CERTIFICATE_EFI_PKCS *signature, UINT8 *hash)
{
    return search_variable(&(list_query){ name, vendor, hash, SHA256_DIGEST_SIZE,
                                          EFI_CERT_TYPE_X509_GUID, signature });
}

static CHECK_STATUS check_db_hash_in_ram(EFI_SIGNATURE_LIST *lists, UINTN size, UINT8 *hash,
                                         int hash_size, EFI_GUID type, CHAR16 *name,
                                         EFI_GUID vendor)
{
    return search(&(list_query){ name, vendor, hash, (size_t)hash_size, type, NULL }, lists, size);
}

static CHECK_STATUS check_db_hash(CHAR16 *name, EFI_GUID vendor, UINT8 *hash, int hash_size,
                                  EFI_GUID type)
{
    return search_variable(&(list_query){ name, vendor, hash, (size_t)hash_size, type, NULL });
}
