/* Reads a list, and explains what is wrong with its rows. */
#include "cli/keys/revocation_list.h"
#include "cli/input/small_file.h"
#include "cli/run/complain.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

static pegate_bytes line_at(pegate_bytes list, size_t offset)
{
    size_t end = offset;

    while (end < list.size && list.data[end] != '\n' && list.data[end] != '\r')
        end++;
    return (pegate_bytes){ &list.data[offset], end - offset };
}

static void print_row_diagnostic(cli_run *run, const revocation_list *whole, uint32_t offset,
                                 const char *severity, const char *cause)
{
    const pegate_bytes list = revocation_text(whole);
    pegate_bytes line = line_at(list, offset);
    unsigned number = 1;

    for (size_t i = 0; i < offset; i++)
        number += list.data[i] == '\n' || (list.data[i] == '\r' && list.data[i + 1] != '\n');
    line.size = line.size < 60 ? line.size : 60;
    out_flush(run->out);
    out_escaped(run->err, bytes_of(whole->source), FOR_TERMINAL);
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

static void validate(cli_run *run, const revocation_list *list)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;
    size_t count = 0;

    pegate_sbat_list_begin(&iter, revocation_text(list));
    /* Only the first row has a third field, its datestamp. Any more may be rows run together. */
    for (; pegate_sbat_next(&iter, &row) == PEGATE_OK; count++)
        if (row.package.size != 0 || (count > 0 && row.vendor.size != 0))
            print_row_diagnostic(run, list, row.offset, "warning",
                                 "extra fields are ignored; is a line break missing?");
    if (iter.walk.status != PEGATE_END) {
        print_row_diagnostic(run, list, iter.walk.error_offset, "error",
                             cause_of_fault(revocation_text(list), iter.walk.error_offset));
        run_worsen_status(run, EXIT_TROUBLE);
    } else if (count == 0) {
        complain(run, list->source, "the SBAT list is empty, and would revoke nothing");
    }
}

static const char too_large[] = "the SBAT list is larger than 64 KiB";

void revocation_list_take(cli_run *run, revocation_list *list, const char *source,
                          pegate_bytes text)
{
    if (text.size > LARGEST_REVOCATION_LIST) {
        complain(run, source, too_large);
        return;
    }
    list->source = source;
    list->size = text.size;
    memcpy(list->text, text.data, text.size);
    list->text[text.size] = '\0';
    validate(run, list);
}

void revocation_list_read(cli_run *run, revocation_list *list, const char *path)
{
    owned_bytes file;
    const int error = small_file_read(path, LARGEST_REVOCATION_LIST, &file);

    if (error != 0)
        complain(run, path, error == EFBIG ? too_large : strerror(error));
    else
        revocation_list_take(run, list, path, without_attributes(view_of_owned(file)));
    free(file.data);
}

void revocation_list_warn_of_near_misses(cli_run *run, const revocation_list *list,
                                         const pegate_sbat_row *row)
{
    const pegate_bytes name = row->component;
    pegate_sbat_iter iter;
    pegate_sbat_row listed;

    pegate_sbat_list_begin(&iter, revocation_text(list));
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

const char *why_no_sbat(const pegate_image *image)
{
    pegate_section_header header;

    for (uint32_t i = 0; pegate_section_header_read(image, i, &header) == PEGATE_OK; i++) {
        if (memcmp(header.name, ".sbat\0\0", sizeof header.name) != 0)
            continue;
        if (header.size_of_raw_data == 0)
            return "shim ignores the .sbat section, as its SizeOfRawData is 0";
        if (header.virtual_size > header.size_of_raw_data)
            return "shim ignores the .sbat section, as its VirtualSize exceeds its SizeOfRawData";
    }
    return "no .sbat section";
}
