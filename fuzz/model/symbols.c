/* The COFF symbol table and its strings. */
#include "model/walk.h"

/* In the order of pegate_aux_kind. */
typedef enum {
    NO_AUX,
    FILE_AUX,
    SECTION_AUX,
    FUNCTION_AUX,
    LINE_AUX,
    WEAK_AUX,
    TOKEN_AUX
} aux_kind;

enum { EXTERNAL = 2, STATIC = 3, FUNCTION = 101, FILE_NAME = 103, WEAK = 105, CLR_TOKEN = 107 };

static uint64_t record_size(const model_file *file)
{
    return file->format == BIGOBJ ? 20 : 18;
}

view symbol_table(const model_file *file)
{
    const uint64_t pointer = file->is_mapped ? 0 : field_value(file, POINTER_TO_SYMBOL_TABLE);

    return (view){ pointer,
                   pointer != 0 ? record_size(file) * field_value(file, NUMBER_OF_SYMBOLS) : 0 };
}

view string_table(const model_file *file)
{
    const view symbols = symbol_table(file);
    const uint64_t at = symbols.offset + symbols.size;
    const uint64_t size = number_at(file, at, 4);

    return symbols.offset != 0 && size >= 4 && holds(file, at, size) ? (view){ at, size }
                                                                     : (view){ 0, 0 };
}

void model_string_table(const model_file *file)
{
    const view strings = string_table(file);

    if (say_outcome("string table", strings.size != 0 ? IS_OK : IS_ABSENT))
        say_view("string table", strings);
}

/* Four zero bytes and an offset lead to the string table. */
static view name_in(walk *w, view stored)
{
    const uint64_t at = number_at(w->file, stored.offset + 4, 4);

    if (number_at(w->file, stored.offset, 4) != 0 || at == 0)
        return up_to(w->file, stored, 0);
    const view strings = string_table(w->file);

    if (at < 4 || at >= strings.size)
        stop(w, IS_SYMBOL_NAME, UNFIXED);
    const view name = up_to(w->file, after(strings, at), 0);

    spend(w, name.size);
    return name;
}

/* A file's name may also have eight zero bytes before its offset. */
static view file_name_in(walk *w, view aux)
{
    const bool is_wide = number_at(w->file, aux.offset, 8) == 0;

    return name_in(w, is_wide ? after(aux, 4) : aux);
}

static aux_kind kind_of(uint64_t storage_class, int64_t section, uint64_t type)
{
    const bool is_function = bits_of(type, 4, 4) == 2;

    switch (storage_class) {
    case FILE_NAME:
        return FILE_AUX;
    case FUNCTION:
        return LINE_AUX;
    case WEAK:
        return WEAK_AUX;
    case CLR_TOKEN:
        return TOKEN_AUX;
    case STATIC:
        return is_function ? FUNCTION_AUX : SECTION_AUX;
    case EXTERNAL:
        /* C++/CLI gives its absolute symbols a section's record. */
        if (section <= 0)
            return section == 0 ? WEAK_AUX : SECTION_AUX;
        return is_function ? FUNCTION_AUX : NO_AUX;
    default:
        return NO_AUX;
    }
}

static void say_aux(const walk *w, aux_kind kind, piece aux)
{
    static const struct {
        const char *name;
        struct {
            uint8_t offset, width;
        } in[TOKEN_AUX + 1];
    } members[] = {
        { "aux.symbol_index",
          { [FUNCTION_AUX] = { 0, 4 }, [WEAK_AUX] = { 0, 4 }, [TOKEN_AUX] = { 2, 4 } } },
        { "aux.length", { [SECTION_AUX] = { 0, 4 }, [FUNCTION_AUX] = { 4, 4 } } },
        { "aux.relocation_count", { [SECTION_AUX] = { 4, 2 } } },
        { "aux.linenumber_count", { [SECTION_AUX] = { 6, 2 } } },
        { "aux.check_sum", { [SECTION_AUX] = { 8, 4 } } },
        { "aux.selection", { [SECTION_AUX] = { 14, 1 } } },
        { "aux.linenumbers", { [FUNCTION_AUX] = { 8, 4 } } },
        { "aux.next_function", { [FUNCTION_AUX] = { 12, 4 }, [LINE_AUX] = { 12, 4 } } },
        { "aux.linenumber", { [LINE_AUX] = { 4, 2 } } },
        { "aux.characteristics", { [WEAK_AUX] = { 4, 4 } } },
    };
    const uint64_t high = w->file->format == BIGOBJ ? number_in(w, aux, 16, 2) : 0;

    say("aux.kind", kind);
    say_view("aux.bytes", stored_bytes(aux));
    for (size_t i = 0; i < LENGTH_OF(members); i++)
        say(members[i].name,
            number_in(w, aux, members[i].in[kind].offset, members[i].in[kind].width));
    say("aux.associated", kind == SECTION_AUX ? high << 16 | number_in(w, aux, 12, 2) : 0);
}

/* The highest 256 of the 16-bit numbers are the negative ones. */
static int64_t section_number(const model_file *file, uint64_t at)
{
    const bool is_big = file->format == BIGOBJ;
    const int64_t stored = (int64_t)number_at(file, at + 12, is_big ? 4 : 2);

    if (is_big)
        return stored > INT32_MAX ? stored - (INT64_C(1) << 32) : stored;
    return stored >= 0xff00 ? stored - 0x10000 : stored;
}

/* Returns how many records the symbol takes. */
static uint64_t say_symbol(walk *w, view table, uint64_t index)
{
    const model_file *file = w->file;
    const uint64_t at = table.offset + index * record_size(file);
    const uint64_t end = at + record_size(file);
    const uint64_t type = number_at(file, end - 4, 2);
    const uint64_t storage_class = number_at(file, end - 2, 1);
    const uint64_t aux_count = number_at(file, end - 1, 1);
    const view aux = { end, aux_count * record_size(file) };
    const int64_t section = section_number(file, at);
    const aux_kind kind = aux_count != 0 ? kind_of(storage_class, section, type) : NO_AUX;
    const view name = name_in(w, (view){ at, 8 });

    if (aux.offset + aux.size > table.offset + table.size)
        stop(w, IS_TRUNCATED, UNFIXED);
    const view file_name = kind == FILE_AUX ? file_name_in(w, aux) : (view){ 0, 0 };

    if (say_item(w)) {
        say("symbol.index", index);
        say_view("symbol.name", name);
        say("symbol.value", number_at(file, at + 8, 4));
        say("symbol.section", (uint32_t)section);
        say("symbol.type", type);
        say("symbol.storage_class", storage_class);
        say("symbol.aux_count", aux_count);
        say_view("aux.file_name", file_name);
        say_aux(w, kind, file_piece(aux));
    }
    return 1 + aux_count;
}

static view find_table(walk *w)
{
    const view table = symbol_table(w->file);

    if (table.size != 0 && !holds(w->file, table.offset, table.size))
        stop(w, IS_SYMBOL_TABLE, field_place(w->file, POINTER_TO_SYMBOL_TABLE).offset);
    return table;
}

void model_symbols(const model_file *file)
{
    walk w = start_walk(file, "symbol");
    const view table = find_table(&w);

    for (uint64_t index = 0; index * record_size(file) < table.size && going(&w);)
        index += say_symbol(&w, table, index);
    say_end(&w);
}

void model_symbol(const model_file *file, uint32_t index)
{
    walk w = start_walk(file, "symbol_read");
    const view table = find_table(&w);

    if (index * record_size(file) >= table.size)
        stop(&w, IS_ABSENT, 0);
    if (going(&w))
        (void)say_symbol(&w, table, index);
    if (!going(&w))
        (void)say_result(&w);
}
