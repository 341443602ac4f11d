/*
 * The SBAT level in force, and the verdicts by it. The level is kept as text, so the list that
 * shim passes to these functions stays empty.
 */
#include "gate.h"

static pegate_bytes level;

/* `data` is from the pool. It takes the place of the level if it parses, and is freed if not. */
static EFI_STATUS take_level(UINT8 *data, UINTN size)
{
    pegate_sbat_iter no_rows;
    pegate_sbat_verdict verdict;

    pegate_sbat_text_begin(&no_rows, (pegate_bytes){ data, 0 });
    const pegate_status status =
        pegate_sbat_judge(&no_rows, (pegate_bytes){ data, size }, &verdict);

    if (status != PEGATE_OK && status != PEGATE_ABSENT) {
        FreePool(data);
        gate_refuse_status(status, verdict.error_offset);
        return EFI_INVALID_PARAMETER;
    }
    cleanup_sbat_var(&sbat_var);
    level = (pegate_bytes){ data, size };
    return EFI_SUCCESS;
}

/* Puts `candidate` in force, or if that is NULL the contents of SbatLevel. */
EFI_STATUS parse_sbat_var(list_t *entries UNUSED, char *candidate)
{
    UINT8 *data = NULL;
    UINTN size = 0;

    if (candidate == NULL) {
        const EFI_STATUS status = get_variable(SBAT_VAR_NAME, &data, &size, SHIM_LOCK_GUID);

        return EFI_ERROR(status) ? status : take_level(data, size);
    }
    size = strlen(candidate);
    data = AllocatePool(size + 1);
    if (data == NULL)
        return EFI_OUT_OF_RESOURCES;
    memcpy(data, candidate, size + 1);
    return take_level(data, size);
}

void cleanup_sbat_var(list_t *entries UNUSED)
{
    if (level.data != NULL)
        FreePool((void *)level.data);
    level = (pegate_bytes){ NULL, 0 };
}

static EFI_STATUS judge(pegate_sbat_iter *rows)
{
    pegate_sbat_verdict verdict;

    if (level.data == NULL && EFI_ERROR(parse_sbat_var(&sbat_var, NULL))) {
        gate_refuse("there is no SBAT level");
        return EFI_SECURITY_VIOLATION;
    }
    const pegate_status status = pegate_sbat_judge(rows, level, &verdict);

    /* A kernel that comes through a protocol need not have SBAT data. */
    if (status == PEGATE_OK || (status == PEGATE_ABSENT && in_protocol))
        return EFI_SUCCESS;
    if (status == PEGATE_ABSENT)
        gate_refuse("the file has no SBAT data");
    else
        gate_refuse_status(status, status == PEGATE_ERR_REVOKED ? verdict.row.offset
                                                                : verdict.error_offset);
    return EFI_SECURITY_VIOLATION;
}

/* shim's check of its own rows. */
EFI_STATUS verify_sbat_section(char *text, size_t size)
{
    pegate_sbat_iter rows;

    pegate_sbat_text_begin(&rows, (pegate_bytes){ (const uint8_t *)text, size });
    return judge(&rows);
}

EFI_STATUS gate_accept_sbat(const pegate_image *image)
{
    pegate_sbat_iter rows;

    pegate_sbat_begin(&rows, image);
    return judge(&rows);
}
