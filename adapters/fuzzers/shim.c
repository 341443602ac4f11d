/* Runs the shim adapter on one input as a program, as a file of data, and as each variable. */
#include "host.h"
#include "shim_services.h"

#include <pegate/gate.c>
#include <pegate/gate_authenticode.c>
#include <pegate/gate_sbat.c>
#include <pegate/gate_stock.c>

#include <pegate/inserts/header.h>
#include <pegate/inserts/lists.h>

/* Stand-ins for shim's policy, which ask the adapter's searches in the same ways. */

static EFI_STATUS ask_list(CHAR16 *name, WIN_CERTIFICATE_EFI_PKCS *signature, UINT8 *hash)
{
    const CHECK_STATUS answer =
        signature != NULL
            ? check_db_cert(name, SHIM_LOCK_GUID, signature, hash)
            : check_db_hash(name, SHIM_LOCK_GUID, hash, SHA256_DIGEST_SIZE, EFI_CERT_SHA256_GUID);

    return answer == DATA_FOUND ? EFI_SUCCESS : EFI_NOT_FOUND;
}

static EFI_STATUS check_denylist(WIN_CERTIFICATE_EFI_PKCS *signature, UINT8 *sha256, UINT8 *sha1)
{
    return ask_list(L"dbx", signature, sha256) == EFI_SUCCESS ? EFI_SECURITY_VIOLATION
                                                              : EFI_SUCCESS;
}

static EFI_STATUS check_allowlist(WIN_CERTIFICATE_EFI_PKCS *signature, UINT8 *sha256, UINT8 *sha1)
{
    return host_once_in(2) ? EFI_SUCCESS : ask_list(L"db", signature, sha256);
}

static EFI_STATUS verify_one_signature(WIN_CERTIFICATE_EFI_PKCS *signature, UINT8 *sha256,
                                       UINT8 *sha1)
{
    pegate_authenticode claims;
    const pegate_bytes data = { signature->CertData,
                                signature->Hdr.dwLength - sizeof signature->Hdr };

    /* No fuzzer finds a file's hash, so the signature is asked about its own digest. */
    REQUIRE(pegate_authenticode_read(data, &claims) == PEGATE_OK);
    (void)AuthenticodeVerify(data.data, data.size, NULL, 0, claims.digest.data, claims.digest.size);
    return check_allowlist(signature, sha256, sha1);
}

#include <pegate/inserts/verdict.h>

EFI_STATUS verify_buffer(char *data, int size, PE_COFF_LOADER_IMAGE_CONTEXT *context, UINT8 *sha256,
                         UINT8 *sha1, bool is_inner)
{
    const EFI_STATUS status =
        verify_buffer_authenticode(data, size, context, sha256, sha1, is_inner);

    return EFI_ERROR(status) ? status : verify_buffer_sbat(data, size, context);
}

EFI_STATUS verify_image(void *data, unsigned int size, EFI_LOADED_IMAGE *li,
                        PE_COFF_LOADER_IMAGE_CONTEXT *context)
{
    const EFI_STATUS status = read_header(data, size, context, true);

    if (EFI_ERROR(status))
        return status;
    host_read(context->FirstSection, context->NumberOfSections * sizeof *context->FirstSection);
    host_read(context->RelocDir, sizeof *context->RelocDir);
    host_read(context->SecDir, sizeof *context->SecDir);
    return host_once_in(8) ? EFI_SECURITY_VIOLATION : EFI_SUCCESS;
}

#include <pegate/inserts/data_files.h>
#include <pegate/inserts/load.h>

static void load_program(unsigned char *file, unsigned int size)
{
    EFI_LOADED_IMAGE li = { 0 };
    EFI_IMAGE_ENTRY_POINT entry;
    EFI_PHYSICAL_ADDRESS address;
    UINTN pages;
    unsigned int alignment;

    if (EFI_ERROR(handle_image(file, size, &li, NULL, &entry, &address, &pages, &alignment,
                               host_once_in(4))))
        return;
    REQUIRE(!gate_lacks_revocations || !secure_mode());
    REQUIRE((uintptr_t)entry - (uintptr_t)li.ImageBase < li.ImageSize);
    REQUIRE((uintptr_t)li.ImageBase - address + li.ImageSize <= pages * PAGE_SIZE);
    BS->FreePages(address, pages);
}

void fuzz_loader(unsigned char *file, unsigned long size)
{
    UINT8 hash[SHA256_DIGEST_SIZE] = { 0 };

    start_services(file, size);
    gate_lacks_revocations = false;
    (void)parse_sbat_var(&sbat_var, host_once_in(4) ? NULL : "sbat,1\ngrub,3\n");
    (void)verify_sbat_section((char *)file, size);
    (void)check_db_hash_in_ram((void *)file, size, hash, sizeof hash, EFI_CERT_SHA256_GUID, L"dbx",
                               SHIM_LOCK_GUID);
    (void)take_certificates(file, (unsigned int)size);
    if (host_once_in(2))
        (void)take_revocations(file, (unsigned int)size);
    load_program(file, (unsigned int)size);
    cleanup_sbat_var(&sbat_var);
    host_read(user_cert, user_cert_size);
    host_free(user_cert);
}
