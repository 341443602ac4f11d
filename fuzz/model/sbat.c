/* SBAT: rows of comma-separated fields, in an image's .sbat and in a revocation list. */
#include "model/walk.h"

enum { COMPONENT, GENERATION, VENDOR, PACKAGE, VERSION, URL, COLUMNS };

typedef struct {
    view fields[COLUMNS];
    uint64_t generation, offset;
} row;

/* A level is a list that is read as leniently as shim reads it. */
typedef enum { IMAGE_ROWS, LIST_ROWS, LEVEL_ROWS } row_kind;

typedef struct {
    walk w;
    view rest;
    row_kind kind;
    uint64_t origin; /* what offsets count from */
} reader;

static reader start_reader(walk w, view text, row_kind kind, uint64_t origin)
{
    const bool has_bom = text.size >= 3 && has_bytes(w.file, text.offset, "\xef\xbb\xbf", 3);

    return (reader){ w, after(text, has_bom ? 3 : 0), kind, origin };
}

static reader read_list(const model_file *input, view list)
{
    walk w = start_walk(input, "sbat list row");

    if (!is_zeros(input, after(list, up_to(input, list, 0).size)))
        stop(&w, IS_SBAT_LIST, UNFIXED);
    return start_reader(w, list, LIST_ROWS, list.offset);
}

/* Stops with IS_ABSENT if shim would take the image to have no .sbat. */
static reader read_image(const model_file *file)
{
    walk w = start_walk(file, "sbat row");
    view text = { 0, 0 };

    if (file->is_mapped)
        stop(&w, IS_MAPPED, 0);
    for (uint64_t i = 0; i < file->section_count && is_pe(file); i++) {
        const section_header section = section_at(file, i);

        if (!has_bytes(file, section.at, ".sbat\0\0\0", 8))
            continue;
        if (text.size != 0 || number_at(file, section.at + 24, 4) != 0 ||
            number_at(file, section.at + 32, 2) != 0)
            stop(&w, IS_SBAT_SECTION, UNFIXED);
        if (section.raw_size == 0 || section.raw_size < section.virtual_size)
            continue;
        text = (view){ section.raw_pointer, section.raw_size };
        if (!holds(file, text.offset, text.size))
            stop(&w, IS_TRUNCATED, UNFIXED);
    }
    if (text.size == 0)
        stop(&w, IS_ABSENT, 0);
    return start_reader(w, text, IMAGE_ROWS, 0);
}

static bool is_list_name(const model_file *file, view name)
{
    for (uint64_t i = 0; i < name.size; i++) {
        const uint8_t byte = file->data[name.offset + i];

        if (byte <= ' ' || byte > '~' || byte == '"' || byte == '\'' || byte == ';')
            return false;
    }
    return name.size != 0;
}

static bool parse_list_row(const model_file *file, row *each)
{
    const view digits = each->fields[GENERATION];

    return is_list_name(file, each->fields[COMPONENT]) && digits.size != 0 && digits.size <= 10 &&
           read_decimal(file, digits, &each->generation) == digits.size &&
           each->generation <= 0xffff;
}

/* The first `required` fields must not be empty. */
static bool parse_as_shim(const model_file *file, row *each, size_t required)
{
    view digits = each->fields[GENERATION];

    while (digits.size != 0 &&
           (file->data[digits.offset] == ' ' || file->data[digits.offset] == '\t'))
        digits = after(digits, 1);
    (void)read_decimal(file, digits, &each->generation);
    each->generation %= 0x10000;
    for (size_t i = 0; i < required; i++)
        if (each->fields[i].size == 0)
            return false;
    return true;
}

static bool starts_with_line_end(const model_file *file, view bytes)
{
    return bytes.size != 0 &&
           (file->data[bytes.offset] == '\r' || file->data[bytes.offset] == '\n');
}

/* A NUL ends the text, unless line ends were skipped to reach it: then it is an empty line. */
static view next_line(reader *r)
{
    const model_file *file = r->w.file;
    const bool skips = starts_with_line_end(file, r->rest);

    while (starts_with_line_end(file, r->rest))
        r->rest = after(r->rest, 1);
    const view line = up_to(file, up_to(file, up_to(file, r->rest, '\n'), '\r'), 0);
    const bool goes_on =
        starts_with_line_end(file, after(r->rest, line.size)) || (skips && line.size == 0);

    r->rest = after(r->rest, goes_on ? line.size + 1 : r->rest.size);
    return line;
}

static bool is_blank(const reader *r, view line)
{
    for (uint64_t i = 0; i < line.size; i++) {
        const uint8_t byte = r->w.file->data[line.offset + i];

        if (r->kind != LIST_ROWS || (byte != ' ' && byte != '\t' && byte != ','))
            return false;
    }
    return true;
}

static bool next_row(reader *r, row *each)
{
    const model_file *file = r->w.file;

    while (going(&r->w) && r->rest.size != 0) {
        view line = next_line(r);

        if (is_blank(r, line))
            continue;
        const uint64_t length = line.size;

        each->offset = line.offset - r->origin;
        for (size_t i = 0; i < COLUMNS; i++) {
            each->fields[i] = up_to(file, line, ',');
            line = after(line, each->fields[i].size + 1);
        }
        const bool has_datestamp =
            each->fields[COMPONENT].size + 1 + each->fields[GENERATION].size < length;
        const size_t required = r->kind == IMAGE_ROWS ? COLUMNS : has_datestamp ? 3 : 2;

        if (r->kind == LIST_ROWS ? parse_list_row(file, each) : parse_as_shim(file, each, required))
            return true;
        stop(&r->w, r->kind == IMAGE_ROWS ? IS_SBAT_ROW : IS_SBAT_LIST, each->offset);
    }
    return false;
}

static void say_row(const row *each)
{
    say("sbat.offset", each->offset);
    say_view("sbat.component", each->fields[COMPONENT]);
    say("sbat.generation", each->generation);
    say_view("sbat.vendor", each->fields[VENDOR]);
    say_view("sbat.package", each->fields[PACKAGE]);
    say_view("sbat.version", each->fields[VERSION]);
    say_view("sbat.url", each->fields[URL]);
}

static void say_rows(reader r)
{
    row each;

    while (next_row(&r, &each) && say_item(&r.w))
        say_row(&each);
    if (r.w.result == IS_ABSENT)
        r.w.result = IS_END;
    say_end(&r.w);
}

void model_sbat(const model_file *file)
{
    say_rows(read_image(file));
}

void model_sbat_list(const model_file *input, view list)
{
    say_rows(read_list(input, list));
}

static walk read_to_end(reader r)
{
    row each;

    while (next_row(&r, &each))
        continue;
    return r.w;
}

static uint64_t generation_required(reader list, view component)
{
    row each;

    while (next_row(&list, &each))
        if (order_of(list.w.file, each.fields[COMPONENT], component) == 0)
            return each.generation;
    return 0;
}

static void say_verdict(reader image, reader revocations)
{
    const walk list_end = read_to_end(revocations);
    const walk image_end = read_to_end(image);
    const outcomes faults = (ONLY(list_end.result) | ONLY(image_end.result)) & ~ONLY(IS_OK);
    row each;

    while (going(&list_end) && next_row(&image, &each)) {
        const uint64_t required = generation_required(revocations, each.fields[COMPONENT]);

        if (each.generation >= required)
            continue;
        say_outcomes("sbat_check", faults | ONLY(IS_REVOKED));
        if (faults != 0)
            say_rest_unfixed();
        say("sbat.required", required);
        say_row(&each);
        return;
    }
    say_outcomes("sbat_check", faults != 0 ? faults : ONLY(IS_OK));
    if (going(&list_end) || going(&image_end))
        say("sbat.error_offset", going(&list_end) ? image_end.blame : list_end.blame);
    else
        say("sbat.error_offset", UNFIXED);
}

void model_sbat_check(const model_file *file, const model_file *input, view list)
{
    say_verdict(read_image(file), read_list(input, list));
}

void model_sbat_judge(const model_file *input, view rows, view level)
{
    say_verdict(start_reader(start_walk(input, "sbat row"), rows, IMAGE_ROWS, rows.offset),
                start_reader(start_walk(input, "sbat level row"), level, LEVEL_ROWS, level.offset));
}
