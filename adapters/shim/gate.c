/* The verdicts on a file's form, and the line that a refusal prints. */
#include "gate.h"

/* The file chooses its size and alignment. Together they may come to this, or twice the file. */
enum { MOST_MEMORY = 512 << 20 };

bool gate_was_stricter, gate_lacks_revocations;

EFI_STATUS gate_refuse(const char *words)
{
    console_print(L"pegate: refused: %a\n", words);
    LogError(L"pegate: refused: %a\n", words);
    return EFI_UNSUPPORTED;
}

static EFI_STATUS refuse_at(const char *id, uint32_t offset)
{
    console_print(L"pegate: refused: %a at 0x%x\n", id, offset);
    LogError(L"pegate: refused: %a at 0x%x\n", id, offset);
    return EFI_UNSUPPORTED;
}

EFI_STATUS gate_refuse_status(pegate_status status, uint32_t offset)
{
    return refuse_at(pegate_status_id(status), offset);
}

EFI_STATUS gate_refuse_rule(pegate_rule rule, uint32_t offset)
{
    return refuse_at(pegate_rule_id(rule), offset);
}

EFI_STATUS gate_refuse_field(pegate_rule rule, const pegate_image *image, pegate_field_id id)
{
    return gate_refuse_rule(rule, gate_field(image, id).offset);
}

EFI_STATUS gate_open(pegate_image *image, const void *data, size_t size)
{
    const pegate_status status = pegate_open_image(image, data, size);

    return status == PEGATE_OK ? EFI_SUCCESS : gate_refuse_status(status, image->error_offset);
}

/* Refuses if pegate's `verdict` does, and adds what the adapter asks of every file. */
static EFI_STATUS accept(const pegate_image *image, pegate_status verdict,
                         const pegate_finding *finding)
{
    if (verdict == PEGATE_ERR_REJECTED)
        return gate_refuse_rule(finding->rule, finding->offset);
    if (verdict != PEGATE_OK)
        return gate_refuse_status(verdict, 0);
    const EFI_STATUS status = gate_stock_reads(image);

    if (EFI_ERROR(status))
        return status;
    /* Any other file is read as Windows reads it, which takes in bytes that no hash covers. */
    if (image->subsystem < PEGATE_SUBSYSTEM_EFI_APPLICATION ||
        image->subsystem > PEGATE_SUBSYSTEM_EFI_ROM)
        return gate_refuse_field(PEGATE_RULE_SUBSYSTEM_NOT_EFI, image, PEGATE_FIELD_SUBSYSTEM);
    /* The context of SHIM_LOCK points at the entries for certificates and relocations. */
    if (gate_directory(image, PEGATE_DIRECTORY_BASE_RELOCATION).offset == 0)
        return gate_refuse_field(PEGATE_RULE_DIRECTORY_COUNT_MIN, image,
                                 PEGATE_FIELD_NUMBER_OF_RVA_AND_SIZES);
    return EFI_SUCCESS;
}

EFI_STATUS gate_accept_data(const pegate_image *image)
{
    pegate_finding finding;
    const EFI_STATUS status = accept(image, pegate_check_data(image, &finding), &finding);

    if (EFI_ERROR(status))
        gate_was_stricter = true;
    return status;
}

EFI_STATUS gate_accept_program(const pegate_image *image)
{
    pegate_finding finding;
    const EFI_STATUS status =
        accept(image, pegate_check(image, PEGATE_PROFILE_UEFI, &finding), &finding);
    /* Stock shim allocates for FileAlignment if that is the larger, and fails if it cannot. */
    const uint64_t demand =
        (uint64_t)image->size_of_image + MAX(image->section_alignment, image->file_alignment);

    if (EFI_ERROR(status))
        return status;
    if (demand > MOST_MEMORY && demand > 2 * (uint64_t)image->bytes.size)
        return gate_refuse_field(PEGATE_RULE_MEMORY_DEMAND, image, PEGATE_FIELD_SIZE_OF_IMAGE);
    return gate_stock_loads(image);
}
