/* The resource tree. */
#include "model/walk.h"

#define HIGH_BIT 0x80000000U

typedef struct {
    walk w;
    piece tree;
    const resource_key *wanted; /* NULL to say every leaf */
    resource_key path[3];
    piece leaf;
    bool is_found;
} search;

static uint64_t folded_unit(const model_file *file, view name, uint64_t at)
{
    const uint64_t unit = number_at(file, name.offset + at, 2);

    return unit >= 'a' && unit <= 'z' ? unit - 'a' + 'A' : unit;
}

static bool matches(const model_file *file, resource_key wanted, resource_key key)
{
    if (wanted.is_any)
        return true;
    if (wanted.is_named != key.is_named || wanted.name.size != key.name.size)
        return false;
    for (uint64_t at = 0; at < key.name.size; at += 2)
        if (folded_unit(file, wanted.name, at) != folded_unit(file, key.name, at))
            return false;
    return key.is_named || wanted.number == key.number;
}

static resource_key read_key(search *s, uint64_t word)
{
    if (word < HIGH_BIT)
        return (resource_key){ .number = word };
    const uint64_t length = entry_in(&s->w, s->tree, word - HIGH_BIT, 2);
    const piece name = record_in(&s->w, s->tree, word - HIGH_BIT + 2, 2 * length);

    return (resource_key){ .is_named = true, .name = stored_bytes(name) };
}

static void say_leaf(const search *s)
{
    static const member members[] = { { "resource.rva", 0, 4 },
                                      { "resource.size", 4, 4 },
                                      { "resource.code_page", 8, 4 } };

    for (size_t level = 0; level < LENGTH_OF(s->path); level++) {
        say("resource.is_named", s->path[level].is_named);
        say("resource.number", s->path[level].number);
        say_view("resource.name", s->path[level].name);
    }
    SAY_MEMBERS(&s->w, s->leaf, members);
    say("resource.offset", s->leaf.offset);
}

static void visit_leaf(search *s, uint64_t at)
{
    s->leaf = record_in(&s->w, s->tree, at, 16);
    spend(&s->w, s->path[0].name.size + s->path[1].name.size);
    if (s->wanted != NULL)
        s->is_found = going(&s->w);
    else if (say_item(&s->w))
        say_leaf(s);
}

/* NOLINTNEXTLINE(misc-no-recursion): the tree has three levels. */
static void visit_node(search *s, uint64_t at, uint32_t level)
{
    walk *w = &s->w;
    const piece node = record_in(w, s->tree, at, 16);
    const uint64_t count = number_in(w, node, 12, 2) + number_in(w, node, 14, 2);

    for (uint64_t i = 0; i < count && going(w) && !s->is_found; i++) {
        const piece entry = record_in(w, s->tree, at + 16 + 8 * i, 8);
        const uint64_t child = number_in(w, entry, 4, 4);

        s->path[level] = read_key(s, number_in(w, entry, 0, 4));
        if (s->wanted != NULL && !matches(w->file, s->wanted[level], s->path[level]))
            continue;
        if ((child >= HIGH_BIT) != (level < 2))
            stop(w, IS_RESOURCE_TREE, place_in(entry, 4));
        else if (level < 2)
            visit_node(s, child - HIGH_BIT, level + 1);
        else
            visit_leaf(s, child);
    }
}

static search search_tree(const model_file *file, const resource_key *wanted)
{
    search s = { .w = start_walk(file, "resource"), .wanted = wanted };

    s.tree = directory_table(&s.w, RESOURCES, wanted != NULL ? IS_ABSENT : IS_END);
    visit_node(&s, 0, 0);
    if (wanted != NULL && !s.is_found)
        stop(&s.w, IS_ABSENT, 0);
    return s;
}

void model_resources(const model_file *file)
{
    const search s = search_tree(file, NULL);

    say_end(&s.w);
}

void model_resource_find(const model_file *file, const resource_key keys[3])
{
    const search s = search_tree(file, keys);

    if (say_result(&s.w))
        say_leaf(&s);
    else if (s.w.result != IS_ABSENT)
        say("resource.offset of the fault", s.w.blame);
}

outcome resource_data(const model_file *file, uint32_t type, view *data)
{
    const resource_key keys[] = { { .number = type }, { .is_any = true }, { .is_any = true } };
    const search s = search_tree(file, keys);

    *data = (view){ 0, 0 };
    if (!going(&s.w))
        return s.w.result;
    return read_rva(file, number_in(&s.w, s.leaf, 0, 4), number_in(&s.w, s.leaf, 4, 4), data);
}

void model_manifest(const model_file *file)
{
    walk w = start_walk(file, "manifest");
    view data;

    w.result = resource_data(file, 24, &data);
    if (say_result(&w))
        say_view("manifest.bytes", data);
}
