/* The .NET header and the metadata root, as ECMA-335 has them in II.25.3.3 and II.24.2. */
#include "model/walk.h"

typedef struct {
    piece whole, version, counts;
} metadata_root;

static piece read_header(walk *w, outcome if_absent)
{
    return record_in(w, directory_table(w, CLR, if_absent), 0, 72);
}

void model_clr(const model_file *file)
{
    static const member members[] = {
        { "clr.size", 0, 4 },         { "clr.major_version", 4, 2 },  { "clr.minor_version", 6, 2 },
        { "clr.metadata_rva", 8, 4 }, { "clr.metadata_size", 12, 4 }, { "clr.flags", 16, 4 },
        { "clr.entry_point", 20, 4 },
    };
    walk w = start_walk(file, "clr");
    const piece header = read_header(&w, IS_ABSENT);

    if (!say_result(&w))
        return;
    SAY_MEMBERS(&w, header, members);
    for (uint64_t at = 24; at < header.size; at += 4)
        say("clr.range", number_in(&w, header, at, 4));
}

static metadata_root read_root(walk *w, outcome if_absent)
{
    const piece header = read_header(w, if_absent);
    const piece rest = table_at(w, number_in(w, header, 8, 4), place_in(header, 8));
    metadata_root root = { .whole = part_of(rest, 0, number_in(w, header, 12, 4)) };
    const piece start = record_in(w, root.whole, 0, 16);
    const uint64_t length = number_in(w, start, 12, 4);

    if (number_in(w, start, 0, 4) != 0x424a5342)
        stop(w, IS_SIGNATURE, start.offset);
    root.version = record_in(w, root.whole, 16, length);
    root.counts = record_in(w, root.whole, 16 + length, 4);
    return root;
}

void model_clr_metadata(const model_file *file)
{
    walk w = start_walk(file, "metadata");
    const metadata_root root = read_root(&w, IS_ABSENT);

    if (!say_result(&w))
        return;
    say("metadata.major_version", number_in(&w, root.whole, 4, 2));
    say("metadata.minor_version", number_in(&w, root.whole, 6, 2));
    say_view("metadata.version", up_to(file, stored_bytes(root.version), 0));
    say("metadata.flags", number_in(&w, root.counts, 0, 2));
    say("metadata.stream_count", number_in(&w, root.counts, 2, 2));
}

void model_clr_streams(const model_file *file)
{
    walk w = start_walk(file, "stream");
    const metadata_root root = read_root(&w, IS_END);
    uint64_t at = 20 + root.version.size;

    for (uint64_t left = number_in(&w, root.counts, 2, 2); left != 0 && going(&w); left--) {
        const piece header = record_in(&w, root.whole, at, 8);
        const view name = string_in(&w, root.whole, at + 8);
        const uint64_t offset = number_in(&w, header, 0, 4);
        const uint64_t size = number_in(&w, header, 4, 4);

        if (size != 0 && offset + size > root.whole.stored)
            stop(&w, IS_TRUNCATED, header.offset);
        if (!say_item(&w))
            break;
        say("stream.offset", offset);
        say_view("stream.data", (view){ root.whole.offset + offset, size });
        say_view("stream.name", name);
        at += 8 + round_up(name.size + 1, 4);
    }
    say_end(&w);
}
