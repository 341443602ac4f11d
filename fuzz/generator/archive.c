/* An archive with an index, and with names of every form. */
#include "generator/draft.h"

#include <stdio.h>
#include <string.h>

/* Returns where the header starts. */
static uint64_t put_header(draft *d, const char *name, uint64_t size)
{
    char header[96];

    if (d->at % 2 != 0)
        put(d, 1, '\n');
    (void)snprintf(header, sizeof header, "%-16s%-32s%-10u`\n", name,
                   "1234567890  1001  1002  100644", (unsigned)size);
    return put_text(d, NULL, header).offset;
}

static uint64_t put_member(draft *d, const char *name, uint64_t size)
{
    const uint64_t header = put_header(d, name, size);

    (void)put_noise(d, "member.data", size);
    return header;
}

void put_archive(draft *d)
{
    static const char names[] = "the GNU long name.o/\ndir\\microsoft.obj";
    static const char bsd_name[] = "the BSD name.o";
    const uint64_t size = choose(d, 1, 40);

    (void)put_text(d, NULL, "!<arch>\n");
    (void)put_header(d, "/", size);
    (void)put_noise(d, NULL, size);
    (void)put_header(d, "//", sizeof names);
    const view table = put_text(d, NULL, names);

    put(d, 1, 0);
    intend_view("member.name", (view){ put_member(d, "fifteen bytes.o/", 1023), 15 });
    intend_view("member.name", (view){ put_member(d, "plain.o", choose(d, 0, 40)), 7 });
    (void)put_member(d, "/0", choose(d, 1, 40));
    intend_view("member.name", (view){ table.offset, 19 });
    (void)put_member(d, "/21", choose(d, 1, 40));
    intend_view("member.name", after(table, 21));
    (void)put_header(d, "#1/16", 16 + size);
    (void)put_text(d, "member.name", bsd_name);
    skip(d, 16 - strlen(bsd_name));
    (void)put_noise(d, "member.data", size);
}
