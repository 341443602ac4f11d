/* The certificate table. */
#include "model/walk.h"

static view certificate_table(walk *w)
{
    const directory_entry entry = directory_of(w->file, CERTIFICATES);

    if (w->file->is_mapped)
        stop(w, IS_MAPPED, 0);
    if (entry.size != 0 && !holds(w->file, entry.rva, entry.size))
        stop(w, IS_CERTIFICATE_TABLE, entry.offset);
    return (view){ entry.rva, entry.size };
}

void model_certificates(const model_file *file)
{
    walk w = start_walk(file, "certificate");

    for (view rest = certificate_table(&w); rest.size != 0;) {
        const uint64_t length = number_at(file, rest.offset, 4);

        if (rest.size < 8)
            stop(&w, IS_TRUNCATED, rest.offset);
        if (length < 8 || length > rest.size)
            stop(&w, IS_CERTIFICATE, rest.offset);
        if (!say_item(&w))
            break;
        say("certificate.offset", rest.offset);
        say("certificate.length", length);
        say("certificate.revision", number_at(file, rest.offset + 4, 2));
        say("certificate.type", number_at(file, rest.offset + 6, 2));
        say_view("certificate.data", (view){ rest.offset + 8, length - 8 });
        rest = after(rest, round_up(length, 8));
    }
    say_end(&w);
}
