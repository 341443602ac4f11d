/* Reads the list of --level, and explains what is wrong with its rows. */
#include "cli/commands/sbat/revocation_list.h"
#include "cli/run/complain.h"

#include <strings.h>

/* Far above any UEFI variable. Each row of each image is compared with the whole list. */
enum { LARGEST_LIST = 1 << 16, EFIVARFS_PREFIX = 4 };

static pegate_bytes line_at(pegate_bytes list, size_t offset)
{
    size_t end = offset;

    while (end < list.size && list.data[end] != '\n' && list.data[end] != '\r')
        end++;
    return (pegate_bytes){ &list.data[offset], end - offset };
}

static void print_row_diagnostic(cli_run *run, pegate_bytes list, uint32_t offset,
                                 const char *severity, const char *cause)
{
    pegate_bytes line = line_at(list, offset);
    unsigned number = 1;

    for (size_t i = 0; i < offset; i++)
        number += list.data[i] == '\n' || (list.data[i] == '\r' && list.data[i + 1] != '\n');
    line.size = line.size < 60 ? line.size : 60;
    out_flush(run->out);
    out_escaped(run->err, bytes_of(run->options.values[OPTION_LEVEL]), FOR_TERMINAL);
    out_format(run->err, ":%u: %s: %s: '", number, severity, cause);
    out_escaped(run->err, line, FOR_TERMINAL);
    out_text(run->err, "'\n");
    out_flush(run->err);
}

static const char *cause_of_fault(pegate_bytes list, uint32_t offset)
{
    static const struct {
        char character;
        const char *cause;
    } clues[] = {
        { '\0', "the list has NUL bytes, as UTF-16 does; save it as plain ASCII or UTF-8" },
        { ';', "fields are separated by semicolons; use commas" },
        { '\t', "the row has tabs; use commas, with nothing around them" },
        { '"', "SBAT has no quoting; remove the quotes" },
        { '#', "SBAT has no comments; remove the row" },
    };
    const pegate_bytes line = line_at(list, offset);

    for (size_t i = 0; i < COUNT_OF(clues); i++)
        if (memchr(line.data, clues[i].character, line.size) != NULL)
            return clues[i].cause;
    if (memchr(line.data, ',', line.size) == NULL)
        return "the row has no comma; want NAME,GENERATION";
    if (memchr(line.data, ' ', line.size) != NULL)
        return "the row has spaces; want NAME,GENERATION with none";
    return "want a plain ASCII name, a comma, and a generation from 0 to 65535";
}

static void validate(cli_run *run, pegate_bytes list)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;
    size_t count = 0;

    pegate_sbat_list_begin(&iter, list);
    /* Only the first row has a third field, its datestamp. Any more may be rows run together. */
    for (; pegate_sbat_next(&iter, &row) == PEGATE_OK; count++)
        if (row.package.size != 0 || (count > 0 && row.vendor.size != 0))
            print_row_diagnostic(run, list, row.offset, "warning",
                                 "extra fields are ignored; is a line break missing?");
    if (iter.walk.status != PEGATE_END) {
        print_row_diagnostic(run, list, iter.walk.error_offset, "error",
                             cause_of_fault(list, iter.walk.error_offset));
        run_worsen_status(run, EXIT_TROUBLE);
    } else if (count == 0) {
        print_row_diagnostic(run, list, 0, "warning", "the list is empty, so it revokes nothing");
    }
}

pegate_bytes revocation_list_load(cli_run *run)
{
    static uint8_t copy[LARGEST_LIST + 1];
    const char *path = run->options.values[OPTION_LEVEL];
    pegate_bytes list = { copy, 0 };
    input_file file;
    const int error = input_open(&file, path);

    if (error == 0 && file.bytes.size <= LARGEST_LIST) {
        list.size = file.bytes.size;
        memcpy(copy, file.bytes.data, list.size);
    }
    if (error != 0 || list.size != file.bytes.size || !input_intact(&file))
        complain(run, path,
                 error != 0 ? strerror(error)
                            : "the list is larger than 64 KiB, or shrank while it was read");
    input_close(&file);
    /* efivarfs puts the variable's attributes first: a small number in 32 bits. */
    if (list.size >= EFIVARFS_PREFIX && copy[0] < 0x80 && memcmp(&copy[1], "\0\0\0", 3) == 0)
        list = (pegate_bytes){ &copy[EFIVARFS_PREFIX], list.size - EFIVARFS_PREFIX };
    if (run->status == EXIT_FINE)
        validate(run, list);
    return list;
}

void revocation_list_warn_of_near_misses(cli_run *run, pegate_bytes list,
                                         const pegate_sbat_row *row)
{
    const pegate_bytes name = row->component;
    pegate_sbat_iter iter;
    pegate_sbat_row listed;

    pegate_sbat_list_begin(&iter, list);
    while (pegate_sbat_next(&iter, &listed) == PEGATE_OK) {
        if (listed.generation > row->generation && listed.component.size == name.size &&
            strncasecmp((const char *)listed.component.data, (const char *)name.data, name.size) ==
                0) {
            print_row_diagnostic(
                run, list, listed.offset, "warning",
                "this row has no effect: names are case-sensitive, and only a name's first row "
                "counts");
            return;
        }
    }
}
