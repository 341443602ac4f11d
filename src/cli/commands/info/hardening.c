/* Which exploit mitigations an image asks for. */
#include "cli/commands/info/parts.h"

enum { GUARD_CF_INSTRUMENTED = 0x100, GUARD_SECURITY_COOKIE_UNUSED = 0x800 };
enum { CLR_IL_ONLY = 0x1, CLR_32_BIT_REQUIRED = 0x2, CLR_32_BIT_PREFERRED = 0x20000 };

typedef struct {
    const char *key;
    const char *label;
    bool applies;
    bool present;
} mitigation;

static bool has_writable_code(const pegate_image *image)
{
    const uint32_t both = PEGATE_SECTION_WRITE | PEGATE_SECTION_EXECUTE;
    pegate_section_header header;

    for (uint32_t i = 0; pegate_section_header_read(image, i, &header) == PEGATE_OK; i++)
        if ((header.characteristics & both) == both)
            return true;
    return false;
}

static uint64_t config_value(const pegate_image *image, pegate_config_id id)
{
    pegate_field field;
    return pegate_config_read(image, id, &field) == PEGATE_OK ? field.value : 0;
}

static uint32_t clr_flags(const pegate_image *image)
{
    pegate_clr clr;
    return pegate_clr_read(image, &clr) == PEGATE_OK ? clr.flags : 0;
}

/* An AnyCPU assembly is PE32, but runs in a 64-bit process. */
static bool runs_as_64_bit(const pegate_image *image)
{
    const uint32_t flags =
        clr_flags(image) & (CLR_IL_ONLY | CLR_32_BIT_REQUIRED | CLR_32_BIT_PREFERRED);

    return image->format == PEGATE_FORMAT_PE32_PLUS ||
           (image->machine == PEGATE_MACHINE_I386 && flags == CLR_IL_ONLY);
}

static bool is_cet_compatible(const pegate_image *image)
{
    pegate_debug_iter iter;
    pegate_debug entry;

    pegate_debug_begin(&iter, image);
    while (pegate_debug_next(&iter, &entry) == PEGATE_OK)
        if ((entry.ex_dll_characteristics & PEGATE_EX_DLL_CET_COMPAT) != 0)
            return true;
    return false;
}

static void print_mitigations(cli_run *run, const char *key, const mitigation *list, size_t count,
                              bool present)
{
    size_t shown = 0;

    info_begin(run, key);
    for (size_t i = 0; i < count; i++) {
        if (!list[i].applies || list[i].present != present)
            continue;
        out_text(run->out, shown++ > 0 ? ", " : "");
        out_styled(run->out, present ? STYLE_GOOD : STYLE_WARNING, list[i].label);
    }
    out_text(run->out, shown == 0 ? "none" : "");
    info_end(run);
}

void info_hardening(cli_run *run)
{
    const pegate_image *image = &run->image;
    const uint32_t flags = image->dll_characteristics;
    const bool windows = pegate_default_profile(image) == PEGATE_PROFILE_WINDOWS;
    /* The runtime compiles IL, so no compiler or linker of the file's could harden that code. */
    const bool native = windows && (clr_flags(image) & CLR_IL_ONLY) == 0;
    const uint64_t guard = config_value(image, PEGATE_CONFIG_GUARD_FLAGS);
    const bool x86 = image->machine == PEGATE_MACHINE_I386;
    const bool aslr = (flags & PEGATE_DLL_DYNAMIC_BASE) != 0 &&
                      (image->characteristics & PEGATE_FILE_RELOCS_STRIPPED) == 0;

    if (image->format != PEGATE_FORMAT_PE32 && image->format != PEGATE_FORMAT_PE32_PLUS)
        return;
    const mitigation list[] = {
        { "aslr", "ASLR", windows, aslr },
        { "high_entropy_va", "high-entropy ASLR", windows && runs_as_64_bit(image),
          aslr && (flags & PEGATE_DLL_HIGH_ENTROPY_VA) != 0 },
        { "nx", "NX", true, (flags & PEGATE_DLL_NX_COMPAT) != 0 },
        { "w_xor_x", "W^X", true, !has_writable_code(image) },
        { "cfg", "CFG", native,
          (flags & PEGATE_DLL_GUARD_CF) != 0 && (guard & GUARD_CF_INSTRUMENTED) != 0 },
        { "safe_seh", "SafeSEH", native && x86,
          (flags & PEGATE_DLL_NO_SEH) != 0 ||
              config_value(image, PEGATE_CONFIG_SE_HANDLER_TABLE) != 0 },
        { "stack_cookie", "stack cookie", native,
          config_value(image, PEGATE_CONFIG_SECURITY_COOKIE) != 0 &&
              (guard & GUARD_SECURITY_COOKIE_UNUSED) == 0 },
        { "cet", "CET", native && (x86 || image->machine == PEGATE_MACHINE_AMD64),
          is_cet_compatible(image) },
    };

    if (!run->emit.json) {
        print_mitigations(run, "hardening", list, COUNT_OF(list), true);
        print_mitigations(run, "lacks", list, COUNT_OF(list), false);
        return;
    }
    emit_object(&run->emit, "hardening");
    for (size_t i = 0; i < COUNT_OF(list); i++)
        if (list[i].applies)
            emit_bool(&run->emit, list[i].key, list[i].present);
    emit_close(&run->emit);
}
