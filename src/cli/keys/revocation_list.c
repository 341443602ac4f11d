/* Reads a list, and explains what is wrong with its rows. */
#include "cli/keys/revocation_list.h"
#include "cli/run/run.h"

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
    const pegate_bytes list = view_of_owned(whole->text);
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

static bool is_plain_ascii(pegate_bytes text)
{
    for (size_t i = 0; i < text.size; i++)
        if (text.data[i] < ' ' || text.data[i] > '~')
            return false;
    return true;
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
        { '\'', "SBAT has no quoting; remove the quotes" },
        { '#', "SBAT has no comments; remove the row" },
    };
    const pegate_bytes line = line_at(list, offset);

    for (size_t i = 0; i < COUNT_OF(clues); i++)
        if (memchr(line.data, clues[i].character, line.size) != NULL)
            return clues[i].cause;
    if (memchr(line.data, ',', line.size) == NULL)
        return "the row has no comma; want NAME,GENERATION";
    if (!is_plain_ascii(line))
        return "the row has characters that are not plain ASCII";
    if (memchr(line.data, ' ', line.size) != NULL)
        return "the row has spaces; want NAME,GENERATION with none";
    if (line.data[0] == ',')
        return "the row has no name; want NAME,GENERATION";
    return "the generation is not a whole number from 0 to 65535";
}

static void validate(cli_run *run, const revocation_list *list)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;
    size_t count = 0;

    pegate_sbat_list_begin(&iter, view_of_owned(list->text));
    /* Only the first row has a third field, its datestamp. Any more may be rows run together. */
    for (; pegate_sbat_next(&iter, &row) == PEGATE_OK; count++)
        if (row.package.size != 0 || (count > 0 && row.vendor.size != 0))
            print_row_diagnostic(run, list, row.offset, "warning",
                                 "extra fields are ignored; is a line break missing?");
    if (iter.walk.status != PEGATE_END) {
        print_row_diagnostic(run, list, iter.walk.error_offset, "error",
                             cause_of_fault(view_of_owned(list->text), iter.walk.error_offset));
        run_worsen_status(run, EXIT_TROUBLE);
    } else if (count == 0) {
        complain(run, list->source, "the SBAT list is empty, and would revoke nothing");
    }
}

static const char too_large[] = "the SBAT list is larger than 64 KiB";

static size_t size_of_lists(const revocation_lists *all)
{
    size_t size = 0;

    for (size_t i = 0; i < all->count; i++)
        size += all->lists[i].text.size;
    return size;
}

void revocation_list_take(cli_run *run, revocation_lists *all, const char *source,
                          pegate_bytes text)
{
    if (text.size > LARGEST_REVOCATION_LIST) {
        complain(run, source, too_large);
        return;
    }
    if (all->count == MOST_REVOCATION_LISTS) {
        complain_that(run, source, "the limit is %d SBAT lists", MOST_REVOCATION_LISTS);
        return;
    }
    if (size_of_lists(all) + text.size > MOST_BYTES_OF_LISTS) {
        complain(run, source, "with it, the SBAT lists pass the limit of 128 KiB");
        return;
    }
    revocation_list *list = &all->lists[all->count++];

    list->source = source;
    if (bytes_copy(text, &list->text))
        validate(run, list);
    else
        complain(run, source, strerror(ENOMEM));
}

void revocation_list_take_from_image(cli_run *run, revocation_lists *all, const char *source,
                                     const pegate_image *image, level_choice choice)
{
    pegate_bytes level;
    const char *problem = level_in_image(image, choice, &level);

    if (problem != NULL)
        complain(run, source, problem);
    else if (level.size != 0)
        revocation_list_take(run, all, source, level);
}

static void take_any_form(cli_run *run, revocation_lists *all, const char *path, pegate_bytes file,
                          level_choice choice)
{
    const size_t before = all->count;
    pegate_image image;
    pegate_bytes level;
    /* No list starts with MZ and has a NUL. */
    const bool is_image =
        bytes_start_with(file, "MZ", 2) && memchr(file.data, 0, file.size) != NULL;
    const pegate_status opened = pegate_open_image(&image, file.data, file.size);

    if (is_image && opened != PEGATE_OK) {
        complain_that(run, path, "it starts as a shim does, but does not open: %s",
                      pegate_name(PEGATE_NAMES_STATUS_TEXT, opened));
    } else if (is_image) {
        revocation_list_take_from_image(run, all, path, &image, choice);
        if (run->status == EXIT_FINE && all->count == before)
            complain(run, path, "it has no .sbatlevel section, as a shim since version 15.7 does");
    } else if (bytes_start_with(file, "\0\0\0\0", 4)) {
        if (level_in_section(file, choice, &level))
            revocation_list_take(run, all, path, level);
        else
            complain(run, path, "it starts as a .sbatlevel section does, but holds no whole level");
    } else {
        revocation_list_take(run, all, path, without_attributes(file));
    }
}

void revocation_list_read(cli_run *run, revocation_lists *all, const char *path,
                          level_choice choice)
{
    owned_bytes file;
    const int error = small_file_read(path, LARGEST_SHIM, &file);

    if (error != 0)
        complain(run, path, error == EFBIG ? too_large : strerror(error));
    else
        take_any_form(run, all, path, view_of_owned(file), choice);
    free(file.data);
}

void revocation_lists_free(revocation_lists *all)
{
    while (all->count > 0)
        free(all->lists[--all->count].text.data);
}

/* Returns the offset of the first row past the limit, or 0. */
static uint32_t find_row_too_many(const pegate_image *image)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;

    pegate_sbat_begin(&iter, image);
    for (size_t count = 0; pegate_sbat_next(&iter, &row) == PEGATE_OK; count++)
        if (count == MOST_SBAT_ROWS)
            return row.offset;
    return 0;
}

sbat_answer revocation_lists_judge(const revocation_lists *all, const pegate_image *image)
{
    const uint32_t row_too_many = all->count != 0 ? find_row_too_many(image) : 0;
    sbat_answer answer = { .status = PEGATE_ERR_LIMIT, .found.error_offset = row_too_many };

    if (row_too_many != 0)
        return answer;
    /* The image's own rows must parse, even if there is no list. */
    answer.status = pegate_sbat_check(image, bytes_of(""), &answer.found);
    for (size_t i = 0; answer.status == PEGATE_OK && i < all->count; i++) {
        answer.status = pegate_sbat_check(image, view_of_owned(all->lists[i].text), &answer.found);
        answer.source = all->lists[i].source;
    }
    return answer;
}

file_error sbat_error(const sbat_answer *answer, const char *where)
{
    file_error error = error_of_status(where, answer->status, answer->found.error_offset);

    if (answer->status == PEGATE_ERR_LIMIT)
        (void)snprintf(error.message, sizeof error.message, "its .sbat passes the limit of %d rows",
                       MOST_SBAT_ROWS);
    return error;
}

static void warn_of_near_miss(cli_run *run, const revocation_list *list, const pegate_sbat_row *row)
{
    const pegate_bytes name = row->component;
    pegate_sbat_iter iter;
    pegate_sbat_row listed;

    pegate_sbat_list_begin(&iter, view_of_owned(list->text));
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

void revocation_lists_warn_of_near_misses(cli_run *run, const revocation_lists *all,
                                          const pegate_image *image)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;

    for (size_t i = 0; i < all->count; i++) {
        pegate_sbat_begin(&iter, image);
        while (pegate_sbat_next(&iter, &row) == PEGATE_OK)
            warn_of_near_miss(run, &all->lists[i], &row);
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
