/* Runs the U-Boot adapter as LoadImage would, with or without Secure Boot. */
#include "host.h"

/* U-Boot declares its heap as hidden, which would hide the sanitizers' own. */
#define calloc allocate_zeros
#define malloc allocate_bytes
#define free host_free

#include <pegate/image.c>

#include <crypto/pkcs7_parser.h>
#include <linux/err.h>

/* Stand-ins for U-Boot. Those that judge read what they are given, and then say yes or no. */

static int machines[] = { IMAGE_FILE_MACHINE_AMD64, 0 };
static unsigned int lines_printed;
const efi_guid_t efi_guid_cert_type_pkcs7 = EFI_CERT_TYPE_PKCS7_GUID;

int printf(const char *format, ...)
{
    return (int)++lines_printed;
}

void *allocate_bytes(size_t size)
{
    return host_allocate(size, 8);
}

void *allocate_zeros(size_t count, size_t size)
{
    void *memory = allocate_bytes(count * size);

    return memory != NULL ? memset(memory, 0, count * size) : NULL;
}

static bool judge_regions(const struct efi_image_regions *regions, unsigned int one_yes_in)
{
    for (int i = 0; i < regions->num; i++)
        host_read(regions->reg[i].data, regions->reg[i].size);
    return host_once_in(one_yes_in);
}

static bool efi_image_verify_digest(struct efi_image_regions *regions,
                                    struct pkcs7_message *message)
{
    return judge_regions(regions, 2);
}

bool efi_signature_lookup_digest(struct efi_image_regions *regions,
                                 struct efi_signature_store *list, bool is_dbx)
{
    return judge_regions(regions, 8);
}

bool efi_signature_verify(struct efi_image_regions *regions, struct pkcs7_message *message,
                          struct efi_signature_store *db, struct efi_signature_store *dbx)
{
    return judge_regions(regions, dbx != NULL ? 2 : 8);
}

bool efi_signature_check_signers(struct pkcs7_message *message, struct efi_signature_store *dbx)
{
    return !host_once_in(8);
}

struct pkcs7_message *pkcs7_parse_message(const void *data, size_t size)
{
    struct pkcs7_message *message = host_allocate(sizeof *message, 8);

    host_read(data, size);
    return message != NULL ? message : ERR_PTR(host_once_in(2) ? -ENOMEM : -EBADMSG);
}

void pkcs7_free_message(struct pkcs7_message *message)
{
    host_free(message);
}

struct efi_signature_store *efi_sigstore_parse_sigdb(u16 *name)
{
    return host_allocate(sizeof(struct efi_signature_store), 8);
}

void efi_sigstore_free(struct efi_signature_store *list)
{
    host_free(list);
}

bool efi_secure_boot_enabled(void)
{
    return !host_once_in(4);
}

void *efi_prepare_aligned_image(void *file, u64 *size)
{
    const u64 own_size = *size;

    *size = ALIGN(own_size, 8);
    void *padded = *size == own_size ? file : host_allocate(*size, 8);

    return padded == file || padded == NULL ? padded
                                            : memcpy(memset(padded, 0, *size), file, own_size);
}

static void efi_set_code_and_data_type(struct efi_loaded_image *info, uint16_t subsystem)
{
}

void *efi_alloc_aligned_pages(u64 size, int type, size_t alignment)
{
    return host_allocate(size, alignment);
}

efi_status_t efi_free_pages(uint64_t memory, efi_uintn_t pages)
{
    host_free((void *)(uintptr_t)memory);
    return EFI_SUCCESS;
}

void flush_cache(unsigned long start, unsigned long size)
{
}

void invalidate_icache_all(void)
{
}

#include "u-boot_tpm.h"

#include <pegate/authenticate.c>
#include <pegate/load.c>
#include <pegate/measure.c>

void fuzz_loader(unsigned char *file, unsigned long size)
{
    struct efi_loaded_image_obj handle = { .entry = NULL };
    struct efi_loaded_image info = { .image_base = NULL };

    lines_printed = 0;
    has_tpm = host_once_in(2);
    was_extended = false;
    const efi_status_t status = efi_load_pe(&handle, file, size, &info);

    REQUIRE((status == EFI_SUCCESS) == (handle.auth_status == EFI_IMAGE_AUTH_PASSED));
    REQUIRE(status == EFI_SUCCESS || lines_printed != 0);
    if (status != EFI_SUCCESS && status != EFI_SECURITY_VIOLATION)
        return;
    REQUIRE(was_extended == has_tpm);
    REQUIRE(efi_check_pe(file, size, NULL) == EFI_SUCCESS);
    REQUIRE((uintptr_t)handle.entry - (uintptr_t)info.image_base < info.image_size);
    host_free(info.image_base);
}
