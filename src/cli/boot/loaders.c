#include "cli/boot/loaders.h"
#include "cli/boot/systemd_boot.h"
#include "cli/input/program_kind.h"

static bool given_kernels_pass(boot_chain *chain, image_role role)
{
    const path_list *kernels = &chain->run->options.kernels;
    bool passes = true;

    for (size_t i = 0; i < kernels->count; i++)
        passes = chain_admits(chain, "kernel", kernels->paths[i], role) && passes;
    return passes;
}

boot_outcome follow_loader(boot_chain *chain, const pegate_image *loader, bool is_behind_shim)
{
    const image_role role = is_behind_shim ? ROLE_THROUGH_SHIM : ROLE_FIRMWARE;
    bool passes = true;

    if (is_system(loader))
        return OUTCOME_BOOTS;
    if (!is_behind_shim && !chain->ring->secure_boot_is_off && is_grub_that_needs_shim(loader)) {
        chain_refuse(chain, "kernel", chain->stages[chain->count - 1].file, "GRUB",
                     REASON_NEEDS_SHIM,
                     "under Secure Boot this GRUB loads a kernel only through shim");
        return OUTCOME_STOPS;
    }
    if (is_systemd_boot(loader))
        passes = systemd_boot_passes(chain, role);
    else if (is_grub(loader))
        chain->doubts[DOUBT_GRUB_KERNEL] |= chain->run->options.kernels.count == 0;
    else
        chain->doubts[DOUBT_UNKNOWN_STAGE] = true;
    return given_kernels_pass(chain, role) && passes ? OUTCOME_BOOTS : OUTCOME_STOPS;
}
