/* The debug directory. */
#include "model/walk.h"

enum { ENTRY_SIZE = 28, CODEVIEW = 2, EX_DLL_CHARACTERISTICS = 20 };

typedef struct {
    outcomes result;
    view bytes, pdb_id, pdb_path;
    uint64_t pdb_age;
} debug_data;

/* By its RVA if that works, and otherwise by its place in the file. */
static outcomes find_data(const walk *w, piece entry, view *bytes)
{
    const model_file *file = w->file;
    const uint64_t size = number_in(w, entry, 16, 4);
    const uint64_t rva = number_in(w, entry, 20, 4);
    const uint64_t pointer = number_in(w, entry, 24, 4);
    const outcomes by_rva = rva != 0 ? ONLY(read_rva(file, rva, size, bytes)) : 0;

    if (size == 0 || by_rva == ONLY(IS_OK))
        return ONLY(IS_OK);
    if (file->is_mapped)
        return by_rva | ONLY(IS_MAPPED) | (pointer == 0 ? ONLY(IS_UNMAPPED) : 0);
    if (pointer == 0)
        return by_rva | ONLY(IS_UNMAPPED);
    *bytes = (view){ pointer - file->origin, size };
    if (pointer <= file->origin || bytes->offset >= file->size)
        return by_rva | ONLY(IS_UNMAPPED) | ONLY(IS_TRUNCATED);
    return holds(file, bytes->offset, size) ? ONLY(IS_OK) : by_rva | ONLY(IS_TRUNCATED);
}

static void read_codeview(const model_file *file, debug_data *data)
{
    static const struct {
        const char *signature;
        uint8_t id, id_size, age, path;
    } forms[] = { { "RSDS", 4, 16, 20, 24 }, { "NB10", 8, 4, 12, 16 } };
    const view bytes = data->bytes;

    for (size_t i = 0; i < LENGTH_OF(forms); i++) {
        if (bytes.size < 4 || !has_bytes(file, bytes.offset, forms[i].signature, 4))
            continue;
        if (bytes.size < forms[i].path) {
            *data = (debug_data){ .result = ONLY(IS_TRUNCATED) };
            return;
        }
        data->pdb_id = (view){ bytes.offset + forms[i].id, forms[i].id_size };
        data->pdb_age = number_at(file, bytes.offset + forms[i].age, 4);
        data->pdb_path = up_to(file, after(bytes, forms[i].path), 0);
    }
}

static debug_data read_data(const walk *w, piece entry)
{
    debug_data data = { .result = 0 };

    data.result = find_data(w, entry, &data.bytes);
    if (data.result != ONLY(IS_OK))
        data.bytes = (view){ 0, 0 };
    if (number_in(w, entry, 12, 4) == CODEVIEW)
        read_codeview(w->file, &data);
    return data;
}

static void say_entry(walk *w, piece entry)
{
    static const member members[] = {
        { "debug.characteristics", 0, 4 },
        { "debug.time_date_stamp", 4, 4 },
        { "debug.major_version", 8, 2 },
        { "debug.minor_version", 10, 2 },
        { "debug.type", 12, 4 },
        { "debug.size", 16, 4 },
        { "debug.rva", 20, 4 },
        { "debug.pointer", 24, 4 },
    };
    const debug_data data = read_data(w, entry);
    const bool has_flags = number_in(w, entry, 12, 4) == EX_DLL_CHARACTERISTICS;

    spend(w, data.pdb_path.size);
    if (!say_item(w))
        return;
    SAY_MEMBERS(w, entry, members);
    say("debug.offset", entry.offset);
    say_outcomes("debug.data_status", data.result);
    say_view("debug.data", data.bytes);
    say("debug.flags", has_flags ? number_in(w, file_piece(data.bytes), 0, 4) : 0);
    say_view("debug.pdb_id", data.pdb_id);
    say("debug.pdb_age", data.pdb_age);
    say_view("debug.pdb_path", data.pdb_path);
}

/* Borland's Size counts entries, and the first one's data is TD32. */
static bool is_borland(const walk *w, piece table)
{
    const view data = read_data(w, table).bytes;

    return table.size >= ENTRY_SIZE && data.size >= 4 &&
           (has_bytes(w->file, data.offset, "FB09", 4) ||
            has_bytes(w->file, data.offset, "FB0A", 4));
}

void model_debug(const model_file *file)
{
    walk w = start_walk(file, "debug entry");
    uint64_t end = directory_of(file, DEBUG_ENTRIES).size;

    const piece table = directory_table(&w, DEBUG_ENTRIES, IS_END);

    if (end % ENTRY_SIZE != 0 && is_borland(&w, table))
        end *= ENTRY_SIZE;
    for (uint64_t at = 0; at + ENTRY_SIZE <= end && going(&w); at += ENTRY_SIZE) {
        const piece entry = record_in(&w, table, at, ENTRY_SIZE);
        const uint64_t rva = number_in(&w, entry, 20, 4);

        say_entry(&w, entry);
        /* Old GenFw counts the data into the Size. */
        if (number_in(&w, entry, 16, 4) != 0 && rva > table.rva)
            end = least(end, rva - table.rva);
    }
    say_end(&w);
}
