/* Opens an archive's members. */
#include "cli/input/file_kind.h"
#include "cli/run/run.h"

void visit_members(cli_run *run, void (*visit)(cli_run *run, void *context), void *context)
{
    const pegate_image archive = run->image;
    pegate_member_iter iter;
    pegate_member member;

    pegate_member_begin(&iter, &archive);
    run->member = &member;
    while (pegate_member_next(&iter, &member) == PEGATE_OK) {
        const pegate_status status = pegate_open(&run->image, member.data.data, member.data.size);

        if (status != PEGATE_OK && foreign_member_kind(member.data) == NULL)
            file_fail_to_open(run, member.data, status);
        else if (run->image.format == PEGATE_FORMAT_ARCHIVE)
            file_fail(run, EXIT_REJECTED, "members", "wrong-format", 0,
                      "an archive inside an archive is not read");
        visit(run, context);
    }
    run->member = NULL;
    run->image = archive;
    (void)file_accept_walk(run, "members", &iter.walk);
}
