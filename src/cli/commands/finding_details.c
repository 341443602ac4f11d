#include "cli/commands/finding_details.h"
#include "cli/input/file_kind.h"
#include "cli/input/small_file.h"

#include <stdio.h>
#include <string.h>

/* Of a name or a row from the file, so that the words after it still fit. */
enum { MOST_QUOTED = 48 };

typedef void detail_writer(const pegate_image *image, const pegate_finding *finding,
                           char detail[PEGATE_TEXT_SIZE]);

static int quoted_size(pegate_bytes text)
{
    return (int)bytes_before(text, MOST_QUOTED).size;
}

/* An empty span may have no address, which printf must not be given. */
static const char *text_of(pegate_bytes text)
{
    return text.size != 0 ? (const char *)text.data : "";
}

static void describe_import(pegate_bytes dll, const pegate_import_symbol *symbol,
                            char detail[PEGATE_TEXT_SIZE])
{
    if (symbol->by_ordinal)
        (void)snprintf(detail, PEGATE_TEXT_SIZE, "the first is ordinal %u from %.*s",
                       (unsigned)symbol->ordinal, quoted_size(dll), text_of(dll));
    else
        (void)snprintf(detail, PEGATE_TEXT_SIZE, "the first is %.*s from %.*s",
                       quoted_size(symbol->name), text_of(symbol->name), quoted_size(dll),
                       text_of(dll));
}

static void name_first_import(const pegate_image *image, const pegate_finding *finding,
                              char detail[PEGATE_TEXT_SIZE])
{
    pegate_directory delayed;
    pegate_import_iter iter;
    pegate_import import;
    pegate_import_symbol symbol;

    if (pegate_directory_read(image, PEGATE_DIRECTORY_DELAY_IMPORT, &delayed) == PEGATE_OK &&
        delayed.offset == finding->offset)
        pegate_delay_import_begin(&iter, image);
    else
        pegate_import_begin(&iter, image);
    while (detail[0] == '\0' && pegate_import_next(&iter, &import) == PEGATE_OK)
        if (pegate_import_symbol_next(&iter, &symbol) == PEGATE_OK)
            describe_import(import.dll, &symbol, detail);
}

static void quote_row(const pegate_image *image, const pegate_finding *finding,
                      char detail[PEGATE_TEXT_SIZE])
{
    const pegate_bytes rest = bytes_after(image->bytes, finding->offset);
    char row[MOST_QUOTED + 1];

    (void)snprintf(row, sizeof row, "%.*s", quoted_size(rest), text_of(rest));
    row[strcspn(row, "\r\n")] = '\0';
    (void)snprintf(detail, PEGATE_TEXT_SIZE, "the row starts \"%s\"", row);
}

static void name_kernel_format(const pegate_image *image, const pegate_finding *finding,
                               char detail[PEGATE_TEXT_SIZE])
{
    pegate_bytes payload;

    if (pegate_section_payload_read(image, finding->section, &payload) == PEGATE_OK)
        (void)describe_foreign_file(payload, detail);
}

static void name_kernel_machine(const pegate_image *image, const pegate_finding *finding,
                                char detail[PEGATE_TEXT_SIZE])
{
    const char *kernel = pegate_name(PEGATE_NAMES_MACHINE, (uint32_t)finding->found);
    const char *stub = pegate_name(PEGATE_NAMES_MACHINE, image->machine);

    if (kernel != NULL && stub != NULL)
        (void)snprintf(detail, PEGATE_TEXT_SIZE, "the kernel is for %s and the stub for %s", kernel,
                       stub);
}

/* The kernel's first error or, if it has none, the rule on its subsystem. */
static void name_kernel_fault(const pegate_image *image, const pegate_finding *finding,
                              char detail[PEGATE_TEXT_SIZE])
{
    pegate_bytes payload;
    uint64_t size = 0;
    pegate_image kernel;
    pegate_finding fault;

    if (pegate_section_payload_read(image, finding->section, &payload) != PEGATE_OK ||
        pegate_measure(payload.data, payload.size, &size) != PEGATE_OK || size > payload.size ||
        pegate_open_image(&kernel, payload.data, (size_t)size) != PEGATE_OK)
        return;
    const bool has_error =
        pegate_check(&kernel, PEGATE_PROFILE_UEFI, &fault) == PEGATE_ERR_REJECTED;

    (void)snprintf(
        detail, PEGATE_TEXT_SIZE, "the kernel breaks the rule %s",
        pegate_name(PEGATE_NAMES_RULE, has_error ? fault.rule : PEGATE_RULE_SUBSYSTEM_NOT_EFI));
}

static const struct {
    pegate_rule rule;
    detail_writer *write;
} detail_writers[] = {
    { PEGATE_RULE_EFI_IMPORTS, name_first_import },
    { PEGATE_RULE_SBAT_AFTER_NUL, quote_row },
    { PEGATE_RULE_SBAT_GENERATION, quote_row },
    { PEGATE_RULE_SBAT_COLUMNS, quote_row },
    { PEGATE_RULE_SBAT_COMPONENT, quote_row },
    { PEGATE_RULE_SBAT_REPEATED, quote_row },
    { PEGATE_RULE_KERNEL_NOT_PE, name_kernel_format },
    { PEGATE_RULE_KERNEL_MACHINE, name_kernel_machine },
    { PEGATE_RULE_KERNEL_REJECTED, name_kernel_fault },
};

void add_finding_details(const pegate_image *image, const pegate_finding *finding,
                         char message[FINDING_MESSAGE_SIZE])
{
    const size_t used = strlen(message);
    char detail[PEGATE_TEXT_SIZE] = "";

    for (size_t i = 0; i < sizeof detail_writers / sizeof detail_writers[0]; i++)
        if (detail_writers[i].rule == finding->rule)
            detail_writers[i].write(image, finding, detail);
    if (detail[0] != '\0')
        (void)snprintf(&message[used], FINDING_MESSAGE_SIZE - used, "; %s", detail);
}
