/*
 * An EFI application that is a whole gate for \PAYLOAD.EFI: digest, allow-list, SBAT, load, run.
 * The file is read once, into private memory, so what was hashed is what runs.
 */
#include "firmware.h"
#include "sha256.h"

#include <pegate/pegate.h>

/* A file states its own size in memory, so the loader sets the limit. */
enum { LARGEST_IMAGE = 64 << 20 };

/* The policy is built in, so that whatever vouches for the loader vouches for it too. */
static const uint8_t allowed_digests[][32] = { ALLOWED_DIGESTS };
static const uint8_t sbat_level[] = "sbat,1,2026010100\npayload,2\n";

static EFI_STATUS refuse(const char *reason, const char *detail)
{
    print("loader: refused: ");
    print(reason);
    print(detail[0] != '\0' ? ": " : "");
    print(detail);
    print("\r\n");
    return EFI_SECURITY_VIOLATION;
}

static EFI_STATUS refuse_status(pegate_status status)
{
    return refuse(pegate_name(PEGATE_NAMES_STATUS, status),
                  pegate_name(PEGATE_NAMES_STATUS_TEXT, status));
}

static EFI_STATUS refuse_finding(const pegate_finding *finding)
{
    char text[PEGATE_TEXT_SIZE];

    pegate_finding_text(finding, text);
    return refuse(pegate_name(PEGATE_NAMES_RULE, finding->rule), text);
}

static EFI_STATUS load_and_run(const pegate_image *image)
{
    pegate_needs needs;
    pegate_load_result loaded;
    pegate_status status = pegate_load_needs(image, &needs);

    if (status != PEGATE_OK)
        return refuse_status(status);
    if (image->machine != PEGATE_MACHINE_AMD64 ||
        image->subsystem != PEGATE_SUBSYSTEM_EFI_APPLICATION)
        return refuse("not an x64 EFI application", "");
    if (needs.size > LARGEST_IMAGE || needs.alignment > EFI_PAGE_SIZE)
        return refuse("needs too much memory, or too much alignment", "");

    uint8_t *memory = allocate_code(needs.size);
    if (memory == NULL)
        return EFI_OUT_OF_RESOURCES;
    status =
        pegate_load(image, PEGATE_PROFILE_UEFI, memory, needs.size, (uintptr_t)memory, &loaded);

    const EFI_STATUS outcome = status == PEGATE_OK
                                   ? start_image(memory, loaded.size, loaded.entry_address)
                               : status == PEGATE_ERR_REJECTED ? refuse_finding(&loaded.finding)
                                                               : refuse_status(status);
    free_code(memory, needs.size);
    return outcome;
}

static pegate_status compute_digest(const pegate_image *image, uint8_t digest[32])
{
    pegate_digest_iter iter;
    pegate_digest_range range;
    sha256 hash;

    sha256_start(&hash);
    pegate_digest_begin(&iter, image, 0);
    while (pegate_digest_next(&iter, &range) == PEGATE_OK)
        sha256_add(&hash, range.bytes.data, range.bytes.size);
    sha256_finish(&hash, digest);
    return iter.walk.status == PEGATE_END ? PEGATE_OK : iter.walk.status;
}

static bool is_allowed(const uint8_t digest[32])
{
    for (size_t i = 0; i < sizeof allowed_digests / sizeof allowed_digests[0]; i++)
        if (__builtin_memcmp(digest, allowed_digests[i], sizeof allowed_digests[i]) == 0)
            return true;
    return false;
}

EFI_STATUS run_loader(void)
{
    pegate_bytes file;
    pegate_image image;
    uint8_t digest[32];
    pegate_sbat_verdict verdict;

    if (!read_file(u"\\PAYLOAD.EFI", &file))
        return refuse("cannot read \\PAYLOAD.EFI", "");
    pegate_status status = pegate_open_image(&image, file.data, file.size);
    if (status == PEGATE_OK)
        status = compute_digest(&image, digest);
    if (status == PEGATE_OK && !is_allowed(digest))
        return refuse("not on the allow-list", "");
    if (status == PEGATE_OK)
        status =
            pegate_sbat_check(&image, (pegate_bytes){ sbat_level, sizeof sbat_level }, &verdict);
    return status == PEGATE_OK ? load_and_run(&image) : refuse_status(status);
}
