#include "cli/trust/judge.h"
#include "cli/input/kernel_file.h"
#include "cli/input/program_kind.h"
#include "cli/trust/policies.h"

/* Each profile of a kernel image may have its own. Real ones have one. */
enum { MOST_INNER_KERNELS = 16 };

void judge_image(file_verdict *verdict, const pegate_image *image, const key_ring *ring,
                 image_role role)
{
    memset(verdict, 0, sizeof *verdict);
    verdict->image = image;
    verdict->ring = ring;
    verdict->role = role;
    if (role == ROLE_FIRMWARE || role == ROLE_UNVERIFIED)
        decide_as_firmware(verdict);
    else
        decide_as_shim(verdict);
    verdict_conclude(verdict);
}

/* systemd's stub starts any other kernel only by the x86 handover protocol. */
static bool stub_knows_how_to_start(const pegate_image *kernel)
{
    pegate_field version;

    return is_linux_kernel(kernel->bytes) ||
           (pegate_field_read(kernel, PEGATE_FIELD_MAJOR_IMAGE_VERSION, &version) == PEGATE_OK &&
            version.value != 0);
}

static void judge_inner_kernel(file_verdict *outer, uint32_t index, uint32_t virtual_size)
{
    static file_verdict inner;
    pegate_bytes bytes = { NULL, 0 };
    pegate_image kernel;
    pegate_status status = pegate_section_payload_read(outer->image, index, &bytes);

    bytes = kernel_without_padding(bytes, virtual_size);
    if (status == PEGATE_OK)
        status = pegate_open_image(&kernel, bytes.data, bytes.size);
    if (status != PEGATE_OK) {
        verdict_deny(outer, REASON_INNER_KERNEL, "section %u (.linux) holds no kernel to start: %s",
                     (unsigned)index, pegate_name(PEGATE_NAMES_STATUS_TEXT, status));
        return;
    }
    if (!can_start_kernel(outer->image->machine, kernel.machine))
        verdict_deny(outer, REASON_INNER_KERNEL,
                     "the kernel in section %u (.linux) is for another machine", (unsigned)index);
    if (is_systemd_stub(outer->image) && !stub_knows_how_to_start(&kernel))
        verdict_deny(outer, REASON_INNER_KERNEL,
                     "section %u (.linux) holds no Linux kernel, and the stub starts another "
                     "program only if its MajorImageVersion is at least 1",
                     (unsigned)index);
    judge_image(&inner, &kernel, outer->ring,
                outer->role == ROLE_FIRMWARE ? ROLE_UNVERIFIED : ROLE_INNER_KERNEL);
    if (inner.denied && !outer->denied) {
        verdict_deny(outer, REASON_INNER_KERNEL, "the kernel in section %u (.linux) is %s",
                     (unsigned)index, inner.reason);
        outer->source = inner.source;
    }
    verdict_free(&inner);
}

void judge_inner_kernels(file_verdict *verdict)
{
    pegate_section_header header;
    size_t count = 0;

    for (uint32_t i = 0;
         !verdict->denied && pegate_section_header_read(verdict->image, i, &header) == PEGATE_OK;
         i++) {
        if (memcmp(header.name, ".linux", sizeof ".linux") != 0)
            continue;
        if (++count > MOST_INNER_KERNELS)
            verdict_deny(verdict, REASON_INNER_KERNEL, "the file passes the limit of %d kernels",
                         MOST_INNER_KERNELS);
        else
            judge_inner_kernel(verdict, i, header.virtual_size);
    }
    if (count == 0 && verdict->ring->is_for_whole_boot && is_systemd_stub(verdict->image))
        verdict_deny(verdict, REASON_INNER_KERNEL, "it is systemd's stub, with no .linux section");
}

void verdict_free(file_verdict *verdict)
{
    while (verdict->count > 0)
        crypto_message_free(verdict->signatures[--verdict->count].message);
}
