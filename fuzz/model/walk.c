#include "model/walk.h"

enum { WORK_FACTOR = 3 };

walk start_walk(const model_file *file, const char *name)
{
    return (walk){ .file = file, .name = name, .result = IS_OK };
}

bool going(const walk *w)
{
    return w->result == IS_OK;
}

void stop(walk *w, outcome reason, uint64_t blame)
{
    if (going(w)) {
        w->result = reason;
        w->blame = blame;
    }
}

void spend(walk *w, uint64_t work)
{
    w->work += work;
    if (w->work > WORK_FACTOR * w->file->size)
        stop(w, IS_LIMIT, UNFIXED);
}

bool say_item(const walk *w)
{
    return going(w) && say_outcome(w->name, IS_OK);
}

bool say_result(const walk *w)
{
    if (w->result == IS_LIMIT)
        say_rest_unfixed();
    return say_outcome(w->name, w->result);
}

void say_end(const walk *w)
{
    if (going(w))
        (void)say_outcome(w->name, IS_END);
    else
        (void)say_result(w);
    say("error_offset", w->blame);
}

piece table_at(walk *w, uint64_t rva, uint64_t blame)
{
    piece rest;
    const outcome found = piece_from(w->file, rva, &rest);

    if (found != IS_OK)
        stop(w, found, blame);
    if (rest.stored == 0)
        rest.offset = blame;
    else if (rest.offset >= w->file->size)
        stop(w, IS_TRUNCATED, blame);
    else if (!holds(w->file, rest.offset, rest.stored))
        rest.size = rest.stored = w->file->size - rest.offset;
    return going(w) ? rest : (piece){ 0, 0, 0, 0 };
}

piece directory_table(walk *w, uint32_t index, outcome if_absent)
{
    const directory_entry entry = directory_of(w->file, index);

    if (entry.rva == 0)
        stop(w, if_absent, 0);
    return table_at(w, entry.rva, entry.offset);
}

piece file_piece(view bytes)
{
    return (piece){ 0, bytes.size, bytes.offset, bytes.size };
}

view stored_bytes(piece table)
{
    return (view){ table.offset, table.stored };
}

uint64_t place_in(piece table, uint64_t at)
{
    return table.offset + least(at, table.stored);
}

piece part_of(piece table, uint64_t at, uint64_t size)
{
    return (piece){ table.rva + at, least(size, left_of(table.size, at)), place_in(table, at),
                    least(size, left_of(table.stored, at)) };
}

uint64_t number_in(const walk *w, piece table, uint64_t at, uint64_t width)
{
    return number_at(w->file, table.offset + at, least(width, left_of(table.stored, at)));
}

piece record_in(walk *w, piece table, uint64_t at, uint64_t size)
{
    if (at + size > table.size)
        stop(w, IS_TRUNCATED, place_in(table, at));
    spend(w, size);
    return part_of(table, at, going(w) ? size : 0);
}

uint64_t entry_in(walk *w, piece table, uint64_t at, uint64_t width)
{
    return number_in(w, record_in(w, table, at, width), 0, width);
}

view string_in(walk *w, piece table, uint64_t at)
{
    const view text = up_to(w->file, after(stored_bytes(table), at), 0);

    (void)record_in(w, table, at, text.size + 1);
    return text;
}

void say_members(const walk *w, piece record, const member *members, size_t count)
{
    for (size_t i = 0; i < count; i++)
        say(members[i].name, number_in(w, record, members[i].offset, members[i].width));
}

uint64_t rva_of(const model_file *file, uint64_t address)
{
    return address >= file->image_base ? address - file->image_base : UINT64_MAX;
}
