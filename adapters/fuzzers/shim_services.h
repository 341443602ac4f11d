/* Stand-ins for what shim, gnu-efi and the firmware give the adapter. Only shim.c includes this. */
#include "shim.h"

#include <Library/BaseCryptLib.h>

typedef enum { DATA_FOUND, DATA_NOT_FOUND, VAR_NOT_FOUND } CHECK_STATUS;

static const UINT16 machine_type =
    sizeof(UINTN) == 8 ? IMAGE_FILE_MACHINE_X64 : IMAGE_FILE_MACHINE_I386;
static EFI_LOADED_IMAGE *shim_li;
static const UINT8 *input;
static UINTN input_size;
static bool is_secure;

EFI_GUID SHIM_LOCK_GUID, EFI_CERT_SHA256_GUID, EFI_CERT_TYPE_X509_GUID;
EFI_BOOT_SERVICES *BS;
list_t sbat_var;
UINT8 in_protocol, mok_policy, *user_cert;
UINT32 verbose, user_cert_size, load_options_size;
void *load_options;

static EFI_STATUS EFIAPI allocate_pages(EFI_ALLOCATE_TYPE how, EFI_MEMORY_TYPE type, UINTN pages,
                                        EFI_PHYSICAL_ADDRESS *address)
{
    *address = (uintptr_t)host_allocate(pages * PAGE_SIZE, PAGE_SIZE);
    return *address != 0 ? EFI_SUCCESS : EFI_OUT_OF_RESOURCES;
}

static EFI_STATUS EFIAPI free_pages(EFI_PHYSICAL_ADDRESS address, UINTN pages)
{
    host_free((void *)(uintptr_t)address);
    return EFI_SUCCESS;
}

static void start_services(const UINT8 *file, UINTN size)
{
    static EFI_BOOT_SERVICES services = { .AllocatePages = allocate_pages,
                                          .FreePages = free_pages };

    BS = &services;
    input = file;
    input_size = size;
    is_secure = !host_once_in(4);
    in_protocol = host_once_in(2);
    mok_policy = host_once_in(4) ? MOK_POLICY_REQUIRE_NX : 0;
    user_cert = NULL;
    user_cert_size = 0;
    /* If the input is a signature list, it is of the type that the searches want. */
    CopyMem(&EFI_CERT_SHA256_GUID, file, MIN(size, sizeof(EFI_GUID)));
    EFI_CERT_TYPE_X509_GUID = EFI_CERT_SHA256_GUID;
}

/* A variable is usually missing, and otherwise holds the input. */
EFI_STATUS get_variable(const CHAR16 *const name, UINT8 **data, UINTN *size, EFI_GUID owner)
{
    if (!host_once_in(4))
        return EFI_NOT_FOUND;
    *data = AllocatePool(*size = input_size);
    if (*data != NULL)
        CopyMem(*data, input, input_size);
    return *data != NULL ? EFI_SUCCESS : EFI_OUT_OF_RESOURCES;
}

static bool reads(const void *bytes, UINTN size)
{
    host_read(bytes, bytes != NULL ? size : 0);
    return !host_once_in(64);
}

static EFI_STATUS takes(const void *bytes, UINTN size)
{
    return reads(bytes, size) ? EFI_SUCCESS : EFI_OUT_OF_RESOURCES;
}

/* clang-format off */
VOID *AllocatePool(UINTN size) { return host_allocate(size, 8); }
VOID FreePool(VOID *memory) { REQUIRE(memory != NULL); host_free(memory); }
VOID EFIAPI CopyMem(VOID *to, VOID *from, UINTN size) { if (size != 0) __builtin_memmove(to, from, size); }
INTN CompareMem(CONST VOID *left, CONST VOID *right, UINTN size) { return __builtin_memcmp(left, right, size); }
INTN StrCmp(CONST CHAR16 *left, CONST CHAR16 *right) { return *left != *right ? 1 : *left == 0 ? 0 : StrCmp(&left[1], &right[1]); }
BOOLEAN secure_mode(void) { return is_secure; }
static int image_is_loadable(EFI_IMAGE_OPTIONAL_HEADER_UNION *header) { return header->Pe32.FileHeader.Machine == machine_type; }

/* These read all that they are given, and now and then fail. */
UINTN EFIAPI Sha1GetContextSize(VOID) { return 1; }
UINTN EFIAPI Sha256GetContextSize(VOID) { return 1; }
BOOLEAN EFIAPI Sha1Init(VOID *context) { return reads(context, 1); }
BOOLEAN EFIAPI Sha256Init(VOID *context) { return reads(context, 1); }
BOOLEAN EFIAPI Sha1Update(VOID *context, CONST VOID *data, UINTN size) { return reads(context, 1); }
BOOLEAN EFIAPI Sha256Update(VOID *context, CONST VOID *data, UINTN size) { return reads(data, size); }
BOOLEAN EFIAPI Sha1Final(VOID *context, UINT8 *hash) { return reads(__builtin_memset(hash, 0, SHA1_DIGEST_SIZE), 1); }
BOOLEAN EFIAPI Sha256Final(VOID *context, UINT8 *hash) { return reads(__builtin_memset(hash, 0, SHA256_DIGEST_SIZE), 1); }
BOOLEAN EFIAPI Pkcs7Verify(CONST UINT8 *signature, UINTN size, CONST UINT8 *trusted, UINTN trusted_size, CONST UINT8 *content, UINTN content_size)
{ return reads(signature, size) && reads(trusted, trusted_size) && reads(content, content_size); }
static BOOLEAN verify_x509(UINT8 *certificate, UINTN size) { return reads(certificate, size); }
static BOOLEAN verify_eku(UINT8 *certificate, UINTN size) { return reads(certificate, size); }
EFI_STATUS tpm_measure_variable(CHAR16 *name, EFI_GUID owner, UINTN size, void *data) { return takes(data, size); }
EFI_STATUS tpm_log_pe(EFI_PHYSICAL_ADDRESS file, UINTN size, EFI_PHYSICAL_ADDRESS base, EFI_DEVICE_PATH *path, UINT8 *sha1, UINT8 pcr) { return takes((void *)(uintptr_t)file, size); }
static EFI_STATUS cache_section(EFI_HANDLE owner, UINT8 name[8], void *start, UINTN size) { return takes(start, size); }
EFI_STATUS set_sbat_uefi_variable(char *automatic, char *latest) { return takes(automatic, strlen(automatic)) | takes(latest, strlen(latest)); }
EFI_STATUS set_ssp_uefi_variable(uint8_t *version, uint8_t *signers, uint8_t *last_version, uint8_t *last_signers)
{ return takes(version, SSPVER_SIZE) | takes(signers, SSPSIG_SIZE) | takes(last_version, SSPVER_SIZE) | takes(last_signers, SSPSIG_SIZE); }

/* These do nothing. */
EFI_STATUS update_mem_attrs(uintptr_t start, uint64_t size, uint64_t set, uint64_t clear) { return EFI_UNSUPPORTED; }
#undef LogError
#define LogError console_print
UINTN EFIAPI console_print(const CHAR16 *format, ...) { return 0; }
void console_error(CHAR16 *words, EFI_STATUS status) {}
void flush_cached_sections(EFI_HANDLE owner) {}
VOID PrintErrors(VOID) {}
VOID ClearErrors(VOID) {}
static void drain_openssl_errors(void) {}
/* clang-format on */
